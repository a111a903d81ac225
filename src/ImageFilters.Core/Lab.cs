namespace ImageFilters;
internal static class Lab
{
    public static Dictionary<string, double> Values { get; } = [];
    public static float K(string name, double value) => (float)Values.GetValueOrDefault(name, value);
}
