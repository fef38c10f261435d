"""What each release promised, in a folder named for its version. Never change a released folder.

`python -m tests.release.record FOLDER` writes one from the bedfast that Python finds.
"""
