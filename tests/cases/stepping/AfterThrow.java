class AfterThrow {
    static int share(int cake, int guests) {
        int slice = cake / guests;
        return slice;
    }
    public static void main(String[] args) {
        int cake = 12;
        System.out.println(share(cake, 0));
    }
}
//@ outcome: exception
