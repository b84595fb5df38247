"""Questions that take one solve or several."""
