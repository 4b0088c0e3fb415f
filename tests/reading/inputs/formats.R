# Writes the files in formats/: Rscript formats.R, in this folder, with the package haven.
library(haven)
dir.create("formats", showWarnings = FALSE)
setwd("formats")
patients <- data.frame(
  inicio = as.Date("2021-03-05"),
  fim = as.Date("2021-03-05") + c(5, 8, 12, 20),
  tempo = c(5, 8, 12, 20),
  cidade = c("São Paulo", "Belém", NA, "Belém")
)
patients$vivo <- labelled(c(1, 0, 1, 1), c(Sim = 0, "Não" = 1))
patients$dose <- labelled(c(2, 1, NA, 2), c(baixa = 1, alta = 2))
patients$idade <- labelled(c(45, 999, 60, 52), c(Ignorado = 999))
patients$dor <- labelled(c(1, 2, 3, 5), c(nenhuma = 1, "máxima" = 5))
write_sav(patients, "labels.sav")
write_sav(patients, "packed.sav", compress = "zsav")
write_dta(patients, "labels.dta")
write_dta(patients, "old.dta", version = 10)
saveRDS(tibble::as_tibble(patients), "labels.rds", compress = "xz")
patients$dose <- factor(c("alta", "baixa", NA, "alta"), c("baixa", "alta"))
patients$resposta <- survival::Surv(patients$tempo, c(1, 0, 1, 1))
other <- data.frame(tempo = 1:2, status = c(TRUE, FALSE))
note <- "not a table"
save(patients, other, note, file = "several.rda", version = 2, compress = "bzip2")
