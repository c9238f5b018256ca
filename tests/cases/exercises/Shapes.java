abstract class Shape {
    protected String name;
    Shape(String name) { this.name = name; }
    abstract double area();
    @Override public String toString() { return String.format("%s with area %.3f", name, area()); }
}
class Circle extends Shape {
    private double r;
    Circle(double r) { super("Circle"); this.r = r; }
    double area() { return Math.PI * r * r; }
    @Override public boolean equals(Object o) {
        if (!(o instanceof Circle)) return false;
        return Double.compare(((Circle) o).r, r) == 0;
    }
}
class Triangle extends Shape {
    double a, b, c;
    Triangle(double... s) { super("Triangle"); a = s[0]; b = s[1]; c = s[2]; }
    double area() { double s = (a + b + c) / 2; return Math.sqrt(s * (s - a) * (s - b) * (s - c)); }
    double angle() { return Math.toDegrees(Math.acos((a * a + b * b - c * c) / (2 * a * b))); }
}
public class Shapes {
    public static void main(String[] args) {
        Shape[] all = { new Circle(1), new Triangle(3, 4, 5), new Triangle(1, 1, 9), new Circle(1.0) };
        for (Shape s : all) {
            System.out.print(s);
            if (Double.isNaN(s.area())) System.out.print(" (impossible)");
            else if (s instanceof Triangle) System.out.print(", angle " + ((Triangle) s).angle());
            System.out.println();
        }
        System.out.println(all[0].equals(all[3]) + " " + (all[0] == all[3]));
    }
}

//@ outcome: value
//@ output: "Circle with area 3.142\nTriangle with area 6.000, angle 90.0\nTriangle with area NaN (impossible)\nCircle with area 3.142\ntrue false\n"
