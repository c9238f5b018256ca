import java.util.Scanner;
import static java.lang.Math.*;

public class Loan {
  public static void main(String[] args) {
    Scanner input = new Scanner(System.in);
    System.out.print("Amount, rate and years: ");
    double amount = input.nextDouble();
    float rate = input.nextFloat();
    byte years = input.nextByte();
    final double monthlyRate = rate / 1200;
    double payment = amount * monthlyRate / (1 - 1 / pow(1 + monthlyRate, years * 12));
    System.out.println("The monthly payment is $" + (int)(payment * 100) / 100.0);
    System.out.format("Total: $%,.2f (%+.1f%%)\n", payment * years * 12, (payment * years * 12 / amount - 1) * 100);
    double balance = amount;
    for (int month = 1; month <= 6; month++) {
      double interest = monthlyRate * balance;
      balance -= payment - interest;
      System.out.println(String.format("%02d\t%8.2f\t%,12.2f\t%.3e", month, interest, balance, balance));
    }
    long cents = round(balance * 100);
    System.out.println(cents / 100 + " dollars and " + cents % 100 + " cents, rate " + rate);
  }
}

//@ input: "250000 5.75 15\n"
//@ outcome: value
//@ output: "Amount, rate and years: The monthly payment is $2076.02\nTotal: $373,684.54 (+49.5%)\n01\t 1197.92\t  249,121.89\t2.491e+05\n02\t 1193.71\t  248,239.58\t2.482e+05\n03\t 1189.48\t  247,353.03\t2.474e+05\n04\t 1185.23\t  246,462.24\t2.465e+05\n05\t 1180.96\t  245,567.18\t2.456e+05\n06\t 1176.68\t  244,667.83\t2.447e+05\n244667 dollars and 83 cents, rate 5.75\n"
