//@ outcome: value
//@ result: 1040
//@ java: same
class Main { long main() { return 010 + 0x1F + 0b11 + 1_000L + 0xFFFFFFFF + 0xFFFFFFFFFFFFFFFFL + (int) 0L; } }
