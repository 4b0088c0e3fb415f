# Prints EXPECTED of tests/large_counts.py: Rscript tests/reference/large_counts.R
#
# What survival lacks is computed from its definition, in doubles.
library(survival)

N <- 50000
i <- as.numeric(0:(N - 1))
group <- i %% 3
x <- (i * 31) %% 101
event <- i %% 7 > 0
block <- i %/% 5
distinct <- 3 * ((i * 7919) %% N + 300 * group + 20 * x) + i / N + 1
exact <- coxph.control(eps = 1e-11, toler.chol = 1e-13, timefix = FALSE)

curves <- function(time) {
  km <- survfit(Surv(time, event) ~ 1, timefix = FALSE)
  at <- findInterval(median(time), km$time)
  area <- summary(km, rmean = max(time))$table
  total <- cumsum(sort(time)) + (N - 1:N) * sort(time)
  c(survival = km$surv[at], survival_se = km$surv[at] * km$std.err[at],
    hazard = km$cumhaz[at], hazard_se = km$std.chaz[at],
    mean = area[["rmean"]], mean_se = area[["se(rmean)"]], ttt = mean(total / total[N]))
}

rank_tests <- function(time, event, group) {
  times <- sort(unique(time[event]))
  by_group <- function(count) sapply(split(seq_along(time), group), count) + 0
  n_g <- by_group(function(g) length(g) - findInterval(times, sort(time[g]), left.open = TRUE))
  d_g <- by_group(function(g) tabulate(match(time[g][event[g]], times), length(times)))
  n <- rowSums(n_g)
  d <- rowSums(d_g)
  share <- n_g / n
  weighted <- function(u) {
    w <- u^2 * d * (n - d) / pmax(n - 1, 1)
    s <- colSums(u * (d_g - d * share))
    v <- diag(colSums(w * share)) - crossprod(share, w * share)
    c(statistic = sum(s[-1] * solve(v[-1, -1], s[-1])), difference = s[[1]], variance = v[1, 1])
  }
  logrank <- survdiff(Surv(time, event) ~ group)
  gehan <- weighted(n)
  c(logrank = logrank$chisq, wilcoxon = gehan[["statistic"]],
    "tarone-ware" = weighted(sqrt(n))[["statistic"]],
    "harrington-fleming" = survdiff(Surv(time, event) ~ group, rho = 1)$chisq,
    "mantel-haenszel" = sum((logrank$obs - logrank$exp)^2 / logrank$exp),
    wilcoxon_difference = gehan[["difference"]], wilcoxon_variance = gehan[["variance"]])
}

cox <- function(time) {
  entry <- time * (i %% 4) / 8
  models <- list(
    efron = coxph(Surv(time, event) ~ x, control = exact),
    breslow = coxph(Surv(time, event) ~ x, ties = "breslow", control = exact),
    entry = coxph(Surv(entry, time, event) ~ x, control = exact),
    strata = coxph(Surv(time, event) ~ x + strata(block), control = exact)
  )
  curve <- survfit(models$efron, data.frame(x = 50))
  found <- c(proportionality = cox.zph(models$efron)$table[1, "chisq"],
             cox_hazard_se = curve$std.err[findInterval(median(time), curve$time)])
  for (name in names(models)) {
    model <- models[[name]]
    found[paste0(name, c("", "_se", "_concordance"))] <-
      c(coef(model), sqrt(vcov(model)), model$concordance[["concordance"]])
  }
  found
}

fits <- function(time) {
  fit <- survreg(Surv(time, event) ~ 1, rel.tolerance = 1e-13)
  # The course's distance is taken at the times alone, without the limits from the left.
  c(shape = 1 / fit$scale, shape_se = sqrt(vcov(fit)[2, 2]) / fit$scale,
    ks = max(abs(ecdf(time)(time) - pexp(time, 1 / mean(time)))))
}

# Lawless and Nadeau's variance: the sum of squares of each system's influence on the mean.
recurrences <- function(time) {
  upto <- median(time)
  watched <- function(t) N - findInterval(t, sort(time), left.open = TRUE)
  times <- sort(c(time / 2, time[event]))
  own <- (time / 2 <= upto) / watched(time / 2) + (event & time <= upto) / watched(time)
  due <- cumsum(1 / watched(times)^2)[findInterval(pmin(time, upto), times)]
  c(mean_function = sum(own), mean_function_se = sqrt(sum((own - due)^2)))
}

each <- function(time) {
  c(curves(time), rank_tests(time, event, group), cox(time), fits(time), recurrences(time))
}
rows <- rep(1:6, c(20000, 3000, 2000, 19000, 3500, 2500))
failed <- (i * 7919) %% 10007 < 2000 + i %/% 10000 * 1500
chance <- isoreg(failed + 0)$yf
values <- c(
  distinct = each(distinct),
  tied = each(distinct %/% 20000 + 1),
  counted = rank_tests((rows - 1) %% 3 + 1, rows %% 3 > 0, rows > 3),
  turnbull.loglik = sum(log(ifelse(failed, chance, 1 - chance)))
)
shown <- sub("e+", "e", sprintf("%.10g", values), fixed = TRUE)
cat("EXPECTED = {\n", sprintf('    "%s": %s,\n', names(values), shown), "}\n", sep = "")
