# Writes outliers.csv. From the top of the repository: Rscript tests/reference/outliers.R
#
# An outlier whose fate the model finds certain adds nothing to the likelihood, so the fit is that
# of the other rows. These are the fits without the rows to which the tests give wild values, and
# then with a wild value that goes against the trend, which R can fit as it is.
library(survival)

larynx <- read.csv("data/larynx.csv")
larynx$entry <- larynx$time * ((seq_len(90) - 1) %% 3) / 4
first <- which.min(larynx$time)
last <- which.max(larynx$time)
others <- larynx[-c(first, last), ]
against <- transform(larynx, age = replace(age, last, 999999))
exact <- coxph.control(eps = 1e-11, toler.chol = 1e-13, iter.max = 100)
aft <- function(data, dist) {
  survreg(Surv(time, event) ~ age + stage, data, dist = dist, rel.tolerance = 1e-13, maxiter = 100)
}
models <- list(
  efron = coxph(Surv(time, event) ~ age + stage, others, control = exact),
  breslow = coxph(Surv(time, event) ~ age + stage, others, ties = "breslow", control = exact),
  entry = coxph(Surv(entry, time, event) ~ age + stage, others, control = exact),
  Weibull = aft(larynx[-last, ], "weibull"),
  LogNormal = aft(larynx[-last, ], "lognormal"),
  LogLogistic = aft(larynx[-last, ], "loglogistic"),
  Exponential = aft(larynx[-last, ], "exponential"),
  against = coxph(Surv(time, event) ~ age + stage, against, control = exact)
)

terms <- c("age", "stage")
values <- sapply(models, function(model) {
  numbers <- c(coef(model)[terms], sqrt(diag(vcov(model)))[terms], model$loglik[2])
  paste(signif(numbers, 10), collapse = " ")
})
records <- data.frame(id = names(models), values)
write.csv(records, "tests/reference/outliers.csv", row.names = FALSE, quote = FALSE)
