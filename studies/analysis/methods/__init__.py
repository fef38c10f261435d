"""The coating that each stability method asks for, side by side."""
