"""`lockdownlab schema`."""

import click


@click.command(short_help="Print a JSON Schema for editors.")
@click.argument("kind", type=click.Choice(["study", "model", "config"]))
def schema(kind: str) -> None:
    """Print the JSON Schema of a study, a model or config.yaml, for completion in an editor.

    `init` writes all three to config/schemas/. After an upgrade, renew them:

    \b
      lockdownlab schema study > config/schemas/study.json
    """
    from lockdownlab.schema import schema_text

    click.echo(schema_text(kind).encode(), nl=False)
