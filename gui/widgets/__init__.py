"""Small pieces that the whole window shares."""
