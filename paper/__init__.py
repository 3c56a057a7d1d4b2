"""The simulations of Vlachos and Kugiumtzis (2010), through the public interface alone."""
