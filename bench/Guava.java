import com.fasterxml.jackson.databind.ObjectMapper;
import com.google.common.base.Objects;

/** It reaches most of Jackson, and then calls a method that Guava 16 had and later ones have lost. */
public class Guava {
  public static void main(String[] args) throws Exception {
    System.out.println(new ObjectMapper().readTree("{}"));
    System.out.println(Objects.toStringHelper("Guava").add("arguments", args.length));
  }
}
