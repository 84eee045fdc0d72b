"""What happens to those who follow the advice, in outbreaks that the fitted model did not make."""
