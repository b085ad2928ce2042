"""From what a program wrote or returned to an ``Answer``.

``file`` opens a file, and ``text`` finds the layout of one that is no JSON. ``forms`` reads JSON
and Python objects. All of them ask ``points`` which point is meant.
"""
