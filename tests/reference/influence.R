# Writes influence.csv. From the top of the repository: Rscript tests/reference/influence.R
library(survival)

veteran <- read.csv("data/veteran.csv")
veteran$entry <- floor(veteran$time * ((seq_len(137) - 1) %% 4) / 5)
exact <- coxph.control(eps = 1e-11, toler.chol = 1e-13)
models <- list(
  efron = coxph(Surv(time, event) ~ age + karno, veteran, control = exact),
  breslow = coxph(Surv(time, event) ~ age + karno, veteran, ties = "breslow", control = exact),
  strata_and_entry = coxph(Surv(entry, time, event) ~ age + karno + strata(celltype), veteran,
    control = exact),
  weibull = survreg(Surv(time, event) ~ age + karno, veteran, rel.tolerance = 1e-12),
  lognormal = survreg(Surv(time, event) ~ age + karno, veteran, dist = "lognormal",
    rel.tolerance = 1e-12)
)

rows <- c(1, 10, 20, 50, 137)
records <- NULL
for (name in names(models)) {
  model <- models[[name]]
  dfbeta <- residuals(model, "dfbeta")
  if (inherits(model, "survreg")) {
    dfbeta[, ncol(dfbeta)] <- dfbeta[, ncol(dfbeta)] * model$scale  # from log sigma to sigma
    values <- list(dfbeta = dfbeta[rows, ])
  } else {
    values <- list(dfbeta = dfbeta[rows, ], score = residuals(model, "score")[rows, ])
  }
  robust <- sqrt(diag(vcov(update(model, robust = TRUE, cluster = seq_len(137)))))
  if (inherits(model, "survreg")) robust[length(robust)] <- robust[length(robust)] * model$scale
  values$robust_se <- robust
  for (quantity in names(values)) records <- rbind(records, data.frame(
    id = paste(name, quantity, sep = ":"), model = name, quantity,
    values = paste(signif(t(values[[quantity]]), 10), collapse = " ")))
}
write.csv(records, "tests/reference/influence.csv", row.names = FALSE, quote = FALSE)
