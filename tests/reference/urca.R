# The numbers of urca.json, one array to a line: case, name, entries row by row.
library(urca)
x <- read.csv("denmark.csv")

show <- function(id, name, values) cat("@", id, name, sprintf("%.15g", t(values)), "\n")

# A restricted constant or trend is one more row of beta: free in a span, zero in a known vector.
with_term <- function(H, ecdet, free = TRUE) {
  if (ecdet == "none") return(H)
  H <- rbind(H, 0)
  if (free) cbind(H, c(0, 0, 0, 0, 1)) else H
}

tests_at <- function(fit, rank, ecdet) {
  unit <- with_term(cbind(c(1, -1, 0, 0), diag(4)[, 3:4]), ecdet)
  known <- cbind(c(1, -1, 0, 0), c(0, 0, 1, -1))
  no_ibo <- diag(4)[, -3]
  c(
    blrtest(fit, unit, rank),
    blrtest(fit, with_term(known, ecdet), rank),
    blrtest(fit, with_term(diag(4)[, -4], ecdet), rank),
    if (rank == 1) alrtest(fit, diag(4)[, 1, drop = FALSE], rank),
    alrtest(fit, no_ibo, rank),
    ablrtest(fit, unit, no_ibo, rank),
    if (rank == 2) lapply(1:2, function(k) {
      bh5lrtest(fit, with_term(known[, k, drop = FALSE], ecdet, free = FALSE), rank)
    })
  )
}

for (ecdet in c("none", "const", "trend")) for (season in list(NULL, 4)) {
  id <- paste0("denmark_", ecdet, if (!is.null(season)) "_season4")
  johansen <- function(type) {
    ca.jo(x, type = type, ecdet = ecdet, K = 2, spec = "transitory", season = season)
  }
  fit <- johansen("trace")
  show(id, "nobs", nrow(fit@Z0))
  show(id, "eigenvalues", fit@lambda[1:4])
  show(id, "trace", rev(fit@teststat))
  show(id, "trace_cv_10_5_1", fit@cval[4:1, ])
  show(id, "max_eigen", rev(johansen("eigen")@teststat))
  show(id, "max_eigen_cv_10_5_1", johansen("eigen")@cval[4:1, ])
  show(id, "beta_first_row_one", fit@V[, 1:4])
  show(id, "alpha_first_row_one", fit@W[, 1:4])

  for (rank in 1:3) {
    at <- function(name, values) show(id, paste("by_rank", rank - 1, name, sep = "."), values)
    ols <- cajorls(fit, rank)
    coefficients <- coef(ols$rlm)
    alpha <- t(coefficients[1:rank, , drop = FALSE])
    sigma <- crossprod(residuals(ols$rlm)) / nrow(fit@Z0)
    at("beta", ols$beta)
    at("alpha", alpha)
    at("Pi", alpha %*% t(ols$beta))
    at("gamma1", t(coefficients[paste0(names(x), ".dl1"), ]))
    if (ecdet != "const") at("constant", coefficients["constant", ])
    at("sigma_ml", sigma)
    at("loglik", -nrow(fit@Z0) / 2 * (4 * log(2 * pi) + 4 + log(det(sigma))))
  }

  tests <- c(tests_at(fit, 1, ecdet), tests_at(fit, 2, ecdet))
  for (k in seq_along(tests)) {
    at <- function(name, value) show(id, paste("restriction_tests", k - 1, name, sep = "."), value)
    at("statistic", tests[[k]]@teststat)
    at("pvalue", tests[[k]]@pval[1])
    at("df", tests[[k]]@pval[2])
  }
}
