public class Main {
    public static void main(String[] args) {
        Folder root = new Folder("/",
            new Folder("bin"),
            new Folder("home", new Folder("ann"), new Folder("bob")),
            new Folder("usr", new Folder("lib")));
        System.out.println("done");
    }
}
class Folder {
    String name;
    Folder[] inside;
    Folder(String name) { this.name = name; }
    Folder(String name, Folder a) { this(name); inside = new Folder[] {a}; }
    Folder(String name, Folder a, Folder b) { this(name); inside = new Folder[] {a, b}; }
    Folder(String name, Folder a, Folder b, Folder c) { this(name); inside = new Folder[] {a, b, c}; }
}
