import java.io.File;
import java.util.Enumeration;
import java.util.HashMap;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/** The baseline for the checks: the least that a duplicate detector on the JVM must do. */
public class Loop {
    public static void main(String[] args) throws Exception {
        Map<String, Long> checksums = new HashMap<>();
        int repeats = 0;
        for (String jar : args[0].split(File.pathSeparator)) {
            try (ZipFile zip = new ZipFile(jar)) {
                for (Enumeration<? extends ZipEntry> entries = zip.entries(); entries.hasMoreElements(); ) {
                    ZipEntry entry = entries.nextElement();
                    if (checksums.putIfAbsent(entry.getName(), entry.getCrc()) != null) {
                        repeats++;
                    }
                }
            }
        }
        System.out.println(repeats);
    }
}
