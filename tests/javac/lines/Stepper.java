import com.sun.jdi.*;
import com.sun.jdi.event.*;
import com.sun.jdi.request.*;

// Steps through `main` of each package that it is given, as jdb's `step` and `next` do. It prints a line for each stop:
// the package, the move, the number of calls in progress, the line, and the variables of type int.
public class Stepper {
    // What the debugged machine runs: each program twice, once for each move.
    public static class Runner {
        public static void main(String[] packages) throws Exception {
            System.setOut(new java.io.PrintStream(java.io.OutputStream.nullOutputStream()));
            for (String name : packages) {
                var main = Class.forName(name + ".Main").getDeclaredMethod("main", String[].class);
                for (int round = 0; round < 2; round++) main.invoke(null, (Object) new String[0]);
            }
        }
    }

    public static void main(String[] packages) throws Exception {
        var connector = Bootstrap.virtualMachineManager().defaultConnector();
        var arguments = connector.defaultArguments();
        arguments.get("main").setValue("Stepper$Runner " + String.join(" ", packages));
        arguments.get("options").setValue("-Xint -cp .");
        VirtualMachine machine = connector.launch(arguments);
        EventRequestManager requests = machine.eventRequestManager();
        ClassPrepareRequest loading = requests.createClassPrepareRequest();
        loading.addClassFilter("*.Main");
        loading.enable();
        int rounds = 0, outside = 0;
        while (true) {
            EventSet events = machine.eventQueue().remove();
            for (Event event : events) {
                if (event instanceof VMDisconnectEvent) return;
                if (event instanceof ClassPrepareEvent loaded) {
                    requests.createBreakpointRequest(loaded.referenceType().methodsByName("main").get(0).location()).enable();
                }
                if (!(event instanceof LocatableEvent stop)) continue;
                if (stop instanceof BreakpointEvent) {
                    outside = stop.thread().frameCount() - 1;
                    int move = rounds++ % 2 == 0 ? StepRequest.STEP_INTO : StepRequest.STEP_OVER;
                    StepRequest step = requests.createStepRequest(stop.thread(), StepRequest.STEP_LINE, move);
                    for (String library : new String[] {"java.*", "jdk.*", "sun.*"}) step.addClassExclusionFilter(library);
                    step.enable();
                }
                int depth = stop.thread().frameCount() - outside;
                print(stop, rounds % 2 == 1 ? "into" : "over", depth);
                if (depth == 1 && stop.location().codeIndex() == stop.location().method().bytecodes().length - 1) {
                    requests.deleteEventRequests(requests.stepRequests());
                }
            }
            events.resume();
        }
    }

    static void print(LocatableEvent stop, String move, int depth) throws Exception {
        String name = stop.location().declaringType().name();
        var line = new StringBuilder(name.substring(1, name.indexOf('.')) + " " + move + " " + depth + " " + stop.location().lineNumber());
        StackFrame frame = stop.thread().frame(0);
        frame.getValues(frame.visibleVariables()).forEach((variable, value) -> {
            if (value instanceof IntegerValue) line.append(" " + variable.name() + "=" + value);
        });
        System.out.println(line);
    }
}
