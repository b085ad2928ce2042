"""Ratios 3 for radii and 4 for diameters, with one guessed ball and no ε; laid out like ``paper``.

The idea, to cover each connected family of tight balls by one cluster, is that of Buchem, Ettmayr,
Rosado and Wiese (3 + ε for radii, arXiv:2311.06111); Eube and Röglin reach 4 + ε for diameters
(arXiv:2511.19085). This is a transcription of neither. It puts the idea on the paper's exact LP.

The guess, LP(λ) and the search for λ are the paper's, with centres anywhere. Then, in order:
``connected``, ``tight``, ``joining``, ``purses``, ``center_lemma`` with ``cluster_radius`` or else
``cluster_diameter``, and ``ratios``.
"""
