from lockdownlab.simulate.result import Result


def run(context, name, part):
    plans = context.result("problems", context.study.analyses[name].problem)["plans"]
    return Result({"summary": 2 * plans[["value"]]})
