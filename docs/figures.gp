# The manual's figures. After the workflow presets `tables` and `zoo`, from the top directory:
#   gnuplot docs/figures.gp
curves = "build/legacy_examples/curves.txt"

array process[4] = ["qqg", "qqgg", "qqggg", "qqggg"]
array tau[4] = ["0.01", "0.01", "0.05", "0.01"]
array generator[3] = ["RAMBO", "paper", "default"]
array label[3] = ["RAMBO", "the paper's SARGE", "default + cut, partons"]
array colour[3] = ["#707070", "#e69f00", "#0072b2"]

# Columns: process, tau, generator, events, seconds, relative error.
rows(i, g) = sprintf("< grep '^%s %s %s' %s", process[i], tau[i], generator[g], curves)

set terminal svg size 860,640 font "sans-serif,13" background "white"
set logscale xy
set format x "10^{%T}"
set yrange [2:400]
set ytics (3, 10, 30, 100)
set grid linecolor "#d0d0d0"

do for [figure = 1:2] {
  set output figure == 1 ? "docs/error_vs_events.svg" : "docs/error_vs_time.svg"
  set xlabel figure == 1 ? "generated events" : "CPU time (s)"
  set ylabel "estimated error (%)"
  if (figure == 1) { set xrange [10:3e6] } else { set xrange [1e-5:10] }
  set multiplot layout 2,2 margins 0.08, 0.98, 0.09, 0.95 spacing 0.09, 0.15
  do for [i = 1:4] {
    set title sprintf("e^+e^- → %s, τ = %s", process[i], tau[i]) offset 0,-0.6
    if (i == 1) { set key top right samplen 2 } else { unset key }
    plot for [g = 1:3] rows(i, g) using (column(3 + figure)):(100 * $6) with lines linewidth 2 \
      linecolor rgb colour[g] title label[g]
  }
  unset multiplot
}

reset
set terminal pngcairo size 860,340 font "sans-serif,11" background "white"
set output "docs/finding_a_peak.png"
set xlabel "call"
set ylabel "mass of the b quark pair (GeV)"
set yrange [0:250]
set label "Z" at graph 1.01, first 91
set label "H" at graph 1.01, first 125
set rmargin 4
plot "< build/tests/sarge_zoo curve" with points pointtype 7 pointsize 0.2 linecolor "#0072b2" notitle

reset
set terminal svg size 640,380 font "sans-serif,13" background "white"
set output "docs/costly_integrand.svg"
set logscale xy
set grid linecolor "#d0d0d0"
set xlabel "CPU time (s), with an integrand of 1 ms"
set ylabel "error of SARGERESULT (%)"
set xrange [8:500]
set yrange [0.01:2]
race = "build/race.txt"
system "test -s " . race . " || build/tests/sarge_zoo race > " . race
plot for [stated = 0:1] sprintf("< grep '^%d' %s", stated, race) using 2:(100 * $3) with lines linewidth 2 \
  linecolor rgb colour[2 + stated] title stated ? "with SARGECOST(1D-3)" : "without"

reset
set terminal svg size 860,360 font "sans-serif,13" background "white"
set output "docs/spectrum.svg"
spectrum = "build/spectrum.txt"
system "build/tests/sarge_bins spectrum > " . spectrum
array way[3] = ["RAMBO", "SARGELEARN alone", "with SARGEFILL"]
bins(w) = sprintf("< grep '^%d' %s", w - 1, spectrum)
set logscale xy
set grid linecolor "#d0d0d0"
set xlabel "s of a pair, over ET²"
set format y "10^{%T}"
set multiplot layout 1,2
set ylabel "cross section in the bin"
set key bottom left samplen 1
plot for [w = 1:3] bins(w) using ($2 * 1.08**(w - 2)):3:4 with yerrorbars pointtype 7 pointsize 0.35 \
  linecolor rgb colour[w] title way[w]
set ylabel "its error (%)"
set format y "%g"
unset key
plot for [w = 1:3] bins(w) using 2:(100 * $4 / $3) with linespoints linewidth 2 pointtype 7 pointsize 0.35 \
  linecolor rgb colour[w]
unset multiplot
