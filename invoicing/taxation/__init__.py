"""The VAT rates and overrides that finance keeps. `invoicing.tax` applies them."""
