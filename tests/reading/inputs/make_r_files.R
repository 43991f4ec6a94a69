# Writes the R fixtures from clean.csv. Run it in this folder: Rscript make_r_files.R
prices <- read.csv("clean.csv")
prices$date <- as.Date(prices$date)
values <- as.matrix(prices[-1])

saveRDS(prices, "frame.rds")
saveRDS(`rownames<-`(values, format(prices$date)), "matrix.rds", compress = "xz")
saveRDS(ts(values, start = c(2020, 1), frequency = 12), "ts.rds", compress = "bzip2")
saveRDS(structure(values, index = prices$date, class = "zoo"), "zoo.rds", compress = FALSE)
midnights <- as.numeric(as.POSIXct(format(prices$date), tz = "UTC"))
index <- structure(midnights, tzone = "UTC", tclass = c("POSIXct", "POSIXt"))
saveRDS(structure(values, index = index, class = c("xts", "zoo")), "xts.rds")

long <- data.frame(date = prices$date, firm = factor(rep(colnames(values), each = 36)), p = c(values))
title <- "not a table"
save(prices, long, title, file = "workspace.RData")

# Dates that were saved as midnights in the saver's zone, which the file may or may not name.
local <- function(zone) as.numeric(as.POSIXct(format(prices$date), tz = zone))
xts <- function(zone, ...) structure(values, index = structure(local(zone), ...), class = c("xts", "zoo"))
frame <- function(zone, named) data.frame(date = .POSIXct(local(zone), named), values)
at <- function(time, zone) data.frame(date = .POSIXct(as.numeric(as.POSIXct(paste(prices$date - 3, time), zone))), values)
zones <- list(
  auckland_date = xts("Pacific/Auckland", tzone = "", tclass = "Date"),
  tokyo_named = xts("Asia/Tokyo", tzone = "Asia/Tokyo", tclass = c("POSIXct", "POSIXt")),
  berlin_unnamed = xts("Europe/Berlin", tzone = "", tclass = c("POSIXct", "POSIXt")),
  frame_named = frame("Asia/Kolkata", "Asia/Kolkata"),
  frame_unnamed = frame("Europe/Berlin", ""),
  last_second = at("23:59:59", "UTC"),
  new_york_close = at("16:00:00", "America/New_York")
)
save(zones, file = "zones.RData")

# Columns of other classes, beside objects that are no data. This part needs the package bit64.
with_first <- function(column) `[[<-`(prices, 2, value = column)
cents <- bit64::as.integer64(round(100 * values[, 1]) - round(100 * values[2, 1]))
closes <- as.numeric(as.POSIXct(paste(prices$date, "16:00"), tz = "America/New_York"))
classes <- list(
  integer64 = with_first(cents),
  integer64_with_gap = with_first(`[<-`(cents, 3, value = NA)),
  integer64_without_class = with_first(unclass(abs(cents))),
  scaled = with_first(scale(values[, 1], FALSE, FALSE)),
  ts = with_first(ts(values[, 1])),
  matrix = data.frame(date = prices$date, p = I(values)),
  posixlt = `[[<-`(prices, 1, value = as.POSIXlt(prices$date)),
  new_york = structure(values, index = structure(closes, tzone = "America/New_York"), class = c("xts", "zoo"))
)
helper <- function(x) x + 1
model <- y ~ x
save(helper, model, classes, file = "classes.RData")
