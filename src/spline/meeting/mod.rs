//! Where splines meet, and what they enclose.
