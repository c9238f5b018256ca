public class Main {
    public static void main(String[] args) {
        Vertex[] all = new Vertex[6];
        for (int i = 0; i < all.length; i++) all[i] = new Vertex((char) (65 + i));
        int[][] edges = {{1, 2}, {2, 3, 4}, {0, 4}, {5}, {3, 5}, {0}};
        for (int i = 0; i < all.length; i++) {
            all[i].out = new Vertex[edges[i].length];
            for (int j = 0; j < edges[i].length; j++) all[i].out[j] = all[edges[i][j]];
        }
        edges = null;
        System.out.println("done");
    }
}
class Vertex {
    char name;
    Vertex[] out;
    Vertex(char name) { this.name = name; }
}
