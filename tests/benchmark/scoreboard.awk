# Takes two outputs of sarge_scores, the old one first. Ratios are of geometric means over the
# seeds, and their noise is the standard error from the scatter among those.
FNR == 1 { side++ }
side == 1 && !($1 in runs) { order[++names] = $1 }
{
  runs[$1] += side == 1
  for (column = 2; column <= 4; column++) {
    if ($column == "-") continue
    x = log($column + (column == 2 ? 0.001 : 0)) # so that a constant has a ratio too
    sum[side, $1, column] += x
    squares[side, $1, column] += x * x
  }
  if ($2 + 0.001 > worst[side, $1]) worst[side, $1] = $2 + 0.001
  flagged[side, $1] += $5; all_flagged[side] += $5
  wrong[side, $1] += $6; all_wrong[side] += $6
}

function cell(logarithm, noise) {
  if (seeds < 2) return sprintf("%5.2f", exp(logarithm)) # one seed shows no noise
  return sprintf("%5.2f +-%3.0f%%%s", exp(logarithm), 100 * noise, logarithm^2 > 9 * noise^2 + 1e-4 ? "*" : " ")
}

function ratio(name, column,    n, s, mean, spread) {
  n = seeds = runs[name]
  for (s = 1; s <= 2; s++) {
    mean[s] = sum[s, name, column] / n
    spread += (squares[s, name, column] / n - mean[s]^2) / (n > 1 ? n - 1 : 1)
  }
  spread = spread > 0 ? spread : 0
  total[column] += mean[2] - mean[1]
  total_spread[column] += spread
  return cell(mean[2] - mean[1], sqrt(spread))
}

function overall(column) { return cell(total[column] / rows, sqrt(total_spread[column]) / rows) }

END {
  format = "%-16s %-14s %5s  %-14s %-14s %-8s %s\n"
  printf format, "", "variance", "worst", "time", "until trusted", "flagged", "wrong"
  for (i = 1; i <= names; i++) {
    name = order[i]
    flags = flagged[1, name] " > " flagged[2, name]
    lies = wrong[1, name] " > " wrong[2, name]
    if (name == "lottery") {
      printf format, runs[name] " tickets", "", "", "", "", flags, lies
      continue
    }
    rows++
    worst_ratio = worst[2, name] / worst[1, name]
    total_worst += log(worst_ratio)
    printf format, name, ratio(name, 2), sprintf("%.2f", worst_ratio), ratio(name, 3), ratio(name, 4), flags, lies
  }
  if (rows > 0)
    printf format, "all", overall(2), sprintf("%.2f", exp(total_worst / rows)), overall(3), overall(4),
      all_flagged[1] " > " all_flagged[2], all_wrong[1] " > " all_wrong[2]
}
