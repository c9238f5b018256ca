//@ outcome: value
//@ result: 13
class Main { int main() { int \u0078 = 1; // \u000a x += 2;
  // \\u000a x = 0; C:\users
  /* \uu002a/ x += 10;
  return x; } }
