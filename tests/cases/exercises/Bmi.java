import java.util.Scanner;

public class Bmi {
    static final double KG_PER_POUND = 0.45359237, METRES_PER_INCH = 0.0254;

    public static void main(String[] args) {
        Scanner input = new Scanner(System.in);
        char again;
        do {
            System.out.print("Weight in pounds and height in inches: ");
            double kg = input.nextDouble() * KG_PER_POUND, metres = input.nextDouble() * METRES_PER_INCH;
            double bmi = kg / (metres * metres);
            String verdict = bmi < 18.5 ? "underweight" : bmi < 25 ? "normal" : "overweight";
            System.out.println("Your BMI is " + bmi + " (about " + Math.floor(bmi * 10) / 10 + "): " + verdict.toUpperCase());
            System.out.print("Again (y/n)? ");
            again = Character.toLowerCase(input.next().charAt(0));
        } while (again == 'y');
    }
}

//@ input: "146 70\nYes\n210.5 68\nno\n"
//@ outcome: value
//@ output: "Weight in pounds and height in inches: Your BMI is 20.948603801493316 (about 20.9): NORMAL\nAgain (y/n)? Weight in pounds and height in inches: Your BMI is 32.00608704888475 (about 32.0): OVERWEIGHT\nAgain (y/n)? "
