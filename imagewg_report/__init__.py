"""Design reports for dielectric image guides."""
