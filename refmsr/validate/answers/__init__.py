"""From what a program wrote or returned to an ``Answer``.

``file`` opens a file, and ``text`` finds the layout of one that is no JSON. ``objects`` brings any
value to the documented form, which ``forms`` reads. All ask ``points`` which point is meant.
"""
