# Every block of code in the manual compiles against an installed library, and runs.
. "$(dirname "$0")/common.sh"
install_and_move "$build"
blocks=0
for page in "$source/README.md" "$source"/docs/*.md; do
  for language in c fortran; do
    for n in $(seq "$(grep -c "^\`\`\`$language\$" "$page")"); do
      code_block "$page" $language "$n" >block
      if [ $language = c ]; then
        cc -x c -std=c11 -Wall -Wextra -Werror block $(pkg-config --cflags --libs sarge) -o run
      else
        form=free
        if head -n 1 block | grep -q '^      '; then form=fixed; fi
        gfortran -c -x f95 -f$form-form block $(pkg-config --cflags sarge-fortran) -o block.o
        gfortran block.o "$examples/support/rambo.f" "$examples/support/rn.f" $(pkg-config --libs sarge-fortran) -o run
      fi
      ./run
      blocks=$((blocks + 1))
    done
  done
done
test $blocks -ge 4

# The README's diff is a true change to the three-jet program.
code_block "$source/README.md" diff 1 >change
apply_readme_change
sed -n "${loop}p" "$examples/three_jets_before.f" >old
sed -n 's/^[ -]//p' change | diff - old
gfortran learning.f three_jets_physics.f prefix/lib/libsarge.a -o run
trusted_three_jets ./run

# Each link of the installed manual leads to a file, and to a heading if it names one.
cd prefix/share/doc/sarge
for page in README.md CHANGELOG.md docs/*.md; do
  for link in $(grep -o '\]([^)]*)' "$page" | sed 's/^](//; s/)$//'); do
    file=$(dirname "$page")/${link%%#*}
    [ "${link%%#*}" ] || file=$page
    test -f "$file"
    case $link in
      *'#'*) sed -n 's/^##* //p' "$file" | tr 'A-Z ' 'a-z-' | grep -qx "${link#*#}" ;;
    esac
  done
done
