\\ Is the value of f at `point` no r-th power? f is a function of its variables, since GP
\\ cannot hold a polynomial of huge degree. `modulus` is the witness's, if it has one.
\\ Over F_p[a]/(m), pass m too, and give f the last argument a.
refutes(f, r, p, point, modulus = 0, m = 0) =
{
  my(g = ffgen(if (m, m, 'a) * Mod(1, p)), q = p^g.f, one = g^0);
  [point, modulus] = subst([point, modulus], 'a, g) * one;
  if (modulus, q = q^poldegree(modulus); one = Mod(one, modulus));
  my(value = call(f, if (m, concat(point, g), point) * one));
  isprime(p) && (!modulus || polisirreducible(modulus))
    && value != 0 && value^((q - 1) / gcd(r, q - 1)) != 1;
}
