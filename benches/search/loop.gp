\\ The plain loop over a box of coefficients, lowest first. Prints the polynomials tested, the
\\ violations, the least margin and the processor's milliseconds.
plain(r, box) =
{
  my(d = #box - 1, order = x^(2*d), tested = 0, violations = 0, least = oo, start = getabstime());
  forvec(v = box,
    if(v[1] && v[d + 1],
      my(h = Polrev(v), p = h, most = 0, margin);
      for(i = 2, r, most = max(most, hammingweight(p)); p = p * h % order);
      margin = hammingweight(p) + r - most;
      tested++;
      violations += margin <= 0;
      least = min(least, margin)));
  print(tested, " ", violations, " ", least, " ", getabstime() - start);
}
