import java.net.URL;
import java.util.Collections;

/** The baseline for a look-up: what it takes a JVM to say where a resource is. */
public class LookUp {
    public static void main(String[] args) throws Exception {
        for (URL url : Collections.list(ClassLoader.getSystemResources(args[0]))) {
            System.out.println(url);
        }
    }
}
