// READ AS: 2.1.0
public class Nothing {
    public static def main(Array[String]):Void { }
}
