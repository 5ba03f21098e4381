"""The network that tells the dirt on a scan from its print, and the pages that it learns from. See docs/scans.md."""
