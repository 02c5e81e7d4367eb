# Checks the proof and builds edp-verified, all in $(OUT). `make proof` at the top calls this.
OUT ?= ../../target/proof

TRUST := ../../docs/trust.md
THEORY := $(wildcard theory/*.v)
# In the order of their imports. proved.ml is extracted from the theory.
GLUE := label.ml text.ml json.ml instance_file.ml certificate_file.ml search.ml main.ml
PROGRAM := $(addprefix program/,integer.ml $(GLUE))

.DELETE_ON_ERROR:

$(OUT)/edp-verified: $(OUT)/theory/checked $(PROGRAM)
	mkdir -p $(OUT)/program
	cp $(PROGRAM) $(OUT)/theory/proved.ml $(OUT)/theory/proved.mli $(OUT)/program
	cd $(OUT)/program && ocamlfind ocamlopt -package str,unix,zarith,uutf,sha -linkpkg \
		integer.ml proved.mli proved.ml $(GLUE) -o ../edp-verified

# An admitted lemma, an axiom or a check that is switched off would show among the theorem's
# assumptions, and each line of those must be a line of the manual's page.
$(OUT)/theory/checked: $(THEORY) $(TRUST)
	rm -f $@ $(OUT)/edp-verified
	! grep -nwE 'Admitted|admit|Axioms?|Parameters?|Conjectures?' $(THEORY)
	mkdir -p $(OUT)/theory
	@for file in $(THEORY); do cmp -s $$file $(OUT)/$$file || cp $$file $(OUT)/$$file; done
	cd $(OUT)/theory && coq_makefile -R . Edp $(notdir $(THEORY)) -o Makefile
	$(MAKE) --no-print-directory -C $(OUT)/theory
	grep . $(OUT)/theory/assumptions.out
	@if grep -Fxv -f $(TRUST) $(OUT)/theory/assumptions.out; then \
		echo "The proof makes these assumptions, which docs/trust.md does not list." >&2; exit 1; fi
	touch $@
