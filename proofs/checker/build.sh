#!/bin/sh
# Checks the proofs, extracts the checker and compiles it to ./refmsr-checker.
# Run it in a copy of proofs/, which it fills with build products:  sh checker/build.sh
set -eu

if command -v rocq >/dev/null; then
  compile="rocq compile" dependencies="rocq dep"
else
  compile=coqc dependencies=coqdep
fi

files=$($dependencies -Q . Refmsr -sort checker/extraction.v)
set -- $files
steps=$(($# + 1)) step=0
for file in $files; do
  step=$((step + 1))
  echo "$step of $steps: ${file#./}"
  $compile -w none -noglob -Q . Refmsr "$file"
done
grep -qx "Closed under the global context" assumptions.out || {
  echo "the proof rests on an axiom: see assumptions.out" >&2
  exit 1
}

echo "$steps of $steps: compiling with OCaml"
cp checker/*.ml .
ocamlfind ocamlopt -w -a -inline 50 -package zarith -linkpkg -o refmsr-checker \
  integers.ml extracted.mli extracted.ml hints.ml driver.ml
