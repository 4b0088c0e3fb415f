# Writes laws.csv. From the top of the repository: Rscript tests/reference/laws.R
suppressMessages(library(flexsurv))

read <- function(name) read.csv(file.path("data", paste0(name, ".csv")))
as_intervals <- function(data, entry) {
  data.frame(left = data$time, right = ifelse(data$event == 1, data$time, Inf), entry)
}
# Channing House is in years from 60 on.
channing <- transform(read("channing"), entry = entry / 12 - 60, time = time / 12 - 60)
samples <- list(
  veteran = as_intervals(read("veteran"), 0),
  breast_cosmesis = transform(read("breast_cosmesis"), right = ifelse(is.na(right), Inf, right),
    entry = 0),
  channing = as_intervals(channing, channing$entry)
)
laws <- list(
  Gamma = list(d = dgamma, p = pgamma, start = c(shape = 1, scale = 30), held = c(shape = 2)),
  GeneralizedGamma = list(
    d = function(x, q, ...) dgengamma(x, Q = q, ...),
    p = function(x, q, ...) pgengamma(x, Q = q, ...),
    start = c(mu = 3, sigma = 1, q = 0.5), held = c(q = -0.5)),
  Gompertz = list(d = dgompertz, p = pgompertz, start = c(shape = 1e-3, rate = 0.02),
    held = c(rate = 0.01))
)

# The likelihood from f and S, taken to its top by Newton's method on numDeriv's derivatives.
fit <- function(data, law, fixed) {
  top <- law$start[setdiff(names(law$start), names(fixed))]
  loglik <- function(free) {
    params <- as.list(c(setNames(free, names(top)), fixed))
    S <- function(t) do.call(law$p, c(list(t), params, lower.tail = FALSE))
    f <- do.call(law$d, c(list(data$left), params))
    beyond <- ifelse(is.finite(data$right), S(data$right), 0)
    sum(log(ifelse(data$left == data$right, f, S(data$left) - beyond) / S(data$entry)))
  }
  top <- suppressWarnings(nlminb(top, function(x) -loglik(x), scale = 1 / abs(top))$par)
  curvature <- function(at) numDeriv::hessian(loglik, at, method.args = list(d = 0.03))
  for (step in 1:3) top <- top - solve(curvature(top), numDeriv::grad(loglik, top))
  se <- sqrt(diag(solve(-curvature(top))))
  c(loglik = loglik(top), top, setNames(se, paste0("se.", names(top))))
}

records <- NULL
for (dataset in names(samples)) for (law in names(laws)) for (fixed in list(NULL, laws[[law]]$held)) {
  values <- fit(samples[[dataset]], laws[[law]], fixed)
  label <- paste(names(fixed), fixed, sep = "=", collapse = "")
  records <- rbind(records, data.frame(
    id = paste(dataset, law, label, names(values), sep = ":"), dataset, law, fixed = label,
    quantity = names(values), exact = signif(values, 10)))
}
write.csv(records, "tests/reference/laws.csv", row.names = FALSE, quote = FALSE)
