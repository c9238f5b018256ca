//! The values with which members are called, and how what they give is shown.

use super::members::Member;

/// Java expressions of type `ty`, for the operand with this `name`.
#[rustfmt::skip]
pub fn of(member: &Member, ty: &str, name: &str) -> &'static [&'static str] {
    let is_numeric = ["Math", "Random", "Integer", "Long"].contains(&&*member.class);
    match (ty, name) {
        ("int", "radix") => &["10", "16", "2", "36", "1", "37", "-1"],
        ("int", "c" | "digit") => &[
            "'a'", "'Z'", "'7'", "' '", "'_'", "'é'", "'ß'", "'٣'", "0", "9", "10", "35", "-1", "0xd83d", "0x1f600", "0x10400",
            "0x110000",
        ],
        // Larger ones would meet jstep's limits.
        ("int", "count" | "length" | "capacity" | "least") => &["0", "1", "2", "3", "40", "-1"],
        ("int", _) if member.name == "copyOfRange" => &["0", "1", "2", "9", "-1"],
        ("int", _) if !is_numeric && name != "i" && name != "bits" => &["0", "1", "2", "3", "4", "-1", "2147483647", "-2147483648"],
        ("int", _) => &["0", "1", "-1", "2", "6", "-7", "127", "128", "65536", "1500000000", "2147483647", "-2147483648"],
        ("long", _) => &[
            "0L", "1L", "-1L", "6L", "-7L", "128L", "-129L", "1L << 32", "-2147483649L", "5000000000000000000L", "Long.MAX_VALUE",
            "Long.MIN_VALUE",
        ],
        ("short", _) => &["(short) 0", "(short) -1", "(short) 128", "(short) 32767", "(short) -32768"],
        ("byte", _) => &["(byte) 0", "(byte) -1", "(byte) 127", "(byte) -128"],
        ("char", _) => &["'a'", "'b'", "'Z'", "' '", "'ß'", "'ÿ'", "'\\0'", "(char) 0xd83d", "(char) 0xde00", "(char) 0xffff"],
        ("boolean", _) => &["true", "false"],
        ("double", _) => &[
            "0.0", "-0.0", "1.0", "-1.0", "0.5", "-0.5", "0.49999999999999994", "2.0", "2.5", "-2.5", "10.0", "1000.0", "Math.PI",
            "4503599627370497.0", "1e19", "Double.MIN_VALUE", "Double.MAX_VALUE", "1 / 0.0", "-1 / 0.0", "0 / 0.0",
        ],
        ("float", _) => &[
            "0f", "-0f", "1f", "0.1f", "0.49999997f", "2.5f", "-2.5f", "8388609f", "1e10f", "Float.MIN_VALUE", "Float.MAX_VALUE",
            "1 / 0f", "-1 / 0f", "0 / 0f",
        ],
        ("String", "regex") if member.class == "Scanner" => &[r#""""#, r#""[ab]""#, r#""-?\\d+""#],
        ("String", "regex") => &[r#"",""#, r#""""#, r#""\\s+""#, r#""(a)|b""#, r#"".+""#, r#""[""#, "null"],
        ("String", "format") => &[r#""""#, r#""%s and %5s%n""#, r#""a%db""#, r#""a%q""#, "null"],
        ("String", "text") if member.class != "Scanner" && !member.class.contains("String") => &[
            r#""0""#, r#""-0""#, r#""+12""#, r#""127""#, r#""-129""#, r#""32768""#, r#""-2147483648""#, r#""2147483648""#,
            r#""-9223372036854775808""#, r#""9223372036854775808""#, r#""fF""#, r#""٣""#, r#""""#, r#""-""#, r#""+-1""#, r#"" 1 ""#,
            r#""1_0""#, r#""1,5""#, r#""1.""#, r#""-.5e-1f""#, r#"".""#, r#""1e""#, r#""1.2.3""#, r#""1e999""#, r#""1.00000017881393421""#,
            r#""-Infinity""#, r#""NaN""#, r#""NaNd""#, r#""inf""#, r#""0x10""#, r#""tRUE""#, "null",
        ],
        ("String", "self") => &[
            r#""""#, r#""a""#, r#""abab""#, r#""Ab""#, r#"" \t""#, r#"",a,, b,,""#, r#""\u2003 a\0\u00a0 \n""#, r#""Straße ΟΔΟΣ İ""#,
            r#""a😀b""#, r#""%s,%s""#,
        ],
        ("String", _) => &[r#""""#, r#""a""#, r#""ab""#, r#""aB""#, r#"",""#, r#""<$0$1>""#, r#""😀""#, "null"],
        ("Object", "source" | "target") => &[
            "new int[] {1, 2, 3, 4}", "new int[5]", "new char[] {'a', 'b'}", r#"new String[] {"a", "b", null}"#,
            r#"new Object[] {1, "s", 2}"#, "new Integer[] {1, 2}", r#""text""#, "null",
        ],
        ("Object", _) => &[
            "null", r#""a""#, "1", "1L", "(short) 0", "(byte) 0", "-0.0", "0 / 0.0", "0f", "'a'", "true", "new Point(1)", r#"new Error("e")"#,
        ],
        ("int[]", _) => &["new int[0]", "new int[] {3, -1, 2147483647, 0}", "new int[] {0, 1, 1, 1, 3}", "null"],
        ("long[]", _) => &["new long[0]", "new long[] {6, Long.MIN_VALUE, 0}", "new long[] {-7, 1, 1, 1L << 32}", "null"],
        ("short[]", _) => &["new short[0]", "new short[] {128, -1, 0}", "null"],
        ("byte[]", _) => &["new byte[0]", "new byte[] {127, -128, 0}", "null"],
        ("char[]", _) => &["new char[0]", "new char[] {'b', 'a', 'ÿ', 0xffff}", "new char[] {'Z', 'a', 'b'}", "null"],
        ("boolean[]", _) => &["new boolean[0]", "new boolean[] {true, false}", "null"],
        ("double[]", _) => &["new double[0]", "new double[] {0 / 0.0, 0.0, -0.0, -1}", "new double[] {-0.0, 0, 2.5, 0 / 0.0}", "null"],
        ("float[]", _) => &["new float[0]", "new float[] {0 / 0f, 0f, -0f, 0.1f}", "new float[] {0 / 0f, -0f, 0f, 0.1f}", "null"],
        ("String[]", _) => &["new String[0]", r#"new String[] {"a"}"#, r#"new String[] {"a", null, ""}"#, "null"],
        ("Object[]", _) if member.name.starts_with("deep") => &[
            "new int[][] {{1, 2}, {}, null}", "new int[][] {{1, 3}, {}, null}", "new long[][] {{1, 2}, {}, null}",
            r#"new Object[] {new String[][] {{"a"}}, new Point(1), new char[] {'c'}}"#, "new Object[] {1, 2, 3}", "null",
        ],
        ("Object[]", _) => &[
            "new Object[0]", r#"new String[] {"b", "a", "B", ""}"#, "new Integer[] {1000, 1, -5}", "new Double[] {0.0, -0.0}",
            r#"new Object[] {"a", 1}"#, r#"new String[] {"a", null}"#, "new Point[] {new Point(2), new Point(1)}", "null",
        ],
        ("Integer", _) => &["0", "-129", "300", "2147483647"],
        ("Long", _) => &["0L", "-1L", "1L << 40", "Long.MIN_VALUE"],
        ("Short", _) => &["(short) 0", "(short) -300"],
        ("Byte", _) => &["(byte) 0", "(byte) -128"],
        ("Double", _) => &["0.0", "-0.0", "-2.9", "1e19", "1 / 0.0", "0 / 0.0"],
        ("Float", _) => &["0f", "-0f", "0.1f", "1e10f", "1 / 0f", "0 / 0f"],
        ("Boolean", _) => &["true", "false"],
        ("Character", _) => &["'a'", "'é'"],
        ("Number", _) => &["(Number) 70000", "(Number) (-1L)", "(Number) 200.5", "(Number) 1e10f"],
        ("StringBuilder", _) => &["new StringBuilder(0)", r#"new StringBuilder("abab")"#, r#"new StringBuilder(1).append("a😀")"#],
        ("StringBuffer", _) => &["new StringBuffer(0)", r#"new StringBuffer("abab")"#, r#"new StringBuffer(1).append("a😀")"#],
        ("Random", _) => &["new Random(0)", "new Random(42)", "new Random(Long.MIN_VALUE + 1)"],
        ("Locale", _) => &["Locale.US", "Locale.ROOT"],
        ("PrintStream", _) => &["System.out"],
        ("Scanner", _) => &[
            r#"new Scanner("")"#, r#"new Scanner(" \n")"#, r#"new Scanner("a b\nc")"#, r#"new Scanner(" -128\r\n")"#,
            r#"new Scanner("\n40,000 1")"#, r#"new Scanner("3000000000")"#, r#"new Scanner("2.5e1")"#, r#"new Scanner("True")"#,
        ],
        ("Throwable", "self") => &["new Throwable()", r#"new Error("m", new Exception())"#],
        ("Throwable", _) => &["null", r#"new Error("cause")"#],
        _ => panic!("{member} needs edge values of type {ty}"),
    }
}

/// A Java expression for all that can be seen of the variable `name`.
pub fn shown(ty: &str, name: &str) -> String {
    match ty {
        "double" => format!("\"\" + Double.doubleToLongBits({name})"),
        "float" | "Float" => format!("\"\" + Float.floatToIntBits({name})"),
        "char" => format!("\"\" + (int) {name}"),
        "String" => format!("Show.text({name})"),
        "StringBuilder" | "StringBuffer" => format!("Show.text(\"\" + {name}) + {name}.capacity()"),
        "Random" => format!("\"\" + {name}.nextLong()"),
        "PrintStream" => format!("\"\" + ({name} == System.out)"),
        "Scanner" => format!("Show.rest({name})"),
        "Object" | "Object[]" | "String[]" | "char[]" => {
            format!("Show.text(Arrays.deepToString(new Object[] {{{name}}}))")
        }
        _ if ty.ends_with("[]") => format!("Arrays.toString({name})"),
        _ if ty.ends_with("Exception") || ty.ends_with("Error") || ty == "Throwable" => {
            format!("Show.text({name} + \" \" + ({name} == null ? null : {name}.getCause()))")
        }
        _ => format!("Show.text(\"\" + {name})"),
    }
}
