using System.Globalization;

namespace ImageFilters;

/// <summary>The support vector regression of BRISQUE's release, which turns 36 features into a score.</summary>
public sealed class BrisqueModel
{
    private const int Features = BrisqueFeatures.Count;

    private readonly (double Low, double High)[] ranges;
    private readonly List<(double Weight, double[] Point)> vectors = [];
    private readonly double gamma;
    private readonly double rho;

    /// <summary>Takes the text of the release's two files.</summary>
    /// <exception cref="FormatException">One is damaged; the message names it and the line.</exception>
    public BrisqueModel(string allRange, string allModel)
    {
        ranges = ReadRanges(Line.Split("allrange", allRange));
        Line[] lines = Line.Split("allmodel", allModel);
        int start = Array.FindIndex(lines, line => line.Words is ["SV"]);
        Line Header(string name) => Array.Find(lines[..Math.Max(start, 0)], line => line.Words.Length == 2 && line.Words[0] == name)
            ?? throw lines[Math.Max(start, 0)].Damaged(start < 0 ? "no line SV follows" : $"the header has no {name}");

        if (Header("kernel_type") is { Words: [_, not "rbf"] } kernel)
        {
            throw kernel.Damaged("the kernel is not rbf");
        }

        (gamma, rho) = (Header("gamma").Number(1), Header("rho").Number(1));
        vectors.AddRange(lines[(start + 1)..].Select(ReadVector));
        if (vectors.Count != Header("total_sv").Number(1))
        {
            string promised = Header("total_sv").Words[1];
            throw lines[^1].Damaged($"the file ends after {vectors.Count} support vectors, but its header promises {promised}");
        }
    }

    /// <summary>About 0 to 100; lower is better. Null for a picture too flat or too small to have the statistics.</summary>
    public double? Score(RasterImage image, ParallelOptions? parallel = null)
    {
        double[] features = BrisqueFeatures.Of(HiddenColour.Fill(image, parallel), parallel);
        double[] scaled = [.. features.Zip(ranges, (feature, range) => 2 * (feature - range.Low) / (range.High - range.Low) - 1)];
        return scaled.All(double.IsFinite) ? vectors.Sum(vector => vector.Weight * RadialBasis(vector.Point)) - rho : null;

        double RadialBasis(double[] point) => Math.Exp(-gamma * scaled.Zip(point, (a, b) => (a - b) * (a - b)).Sum());
    }

    private static (double, double)[] ReadRanges(Line[] lines)
    {
        if (lines is not [{ Words: ["x"] }, { Words.Length: 2 } target, .. var rows] || target.Number(0) != -1 || target.Number(1) != 1)
        {
            throw lines[0].Damaged("it does not start with the lines 'x' and '-1 1'");
        }

        static bool IsRange(Line row, int number) => row.Words.Length == 3 && row.Number(0) == number && row.Number(1) < row.Number(2);
        (double, double)[] ranges = [.. rows.Select((row, index) => IsRange(row, index + 1)
            ? (row.Number(1), row.Number(2))
            : throw row.Damaged($"it is not the number {index + 1}, a low and a higher value"))];
        return ranges.Length == Features ? ranges : throw lines[^1].Damaged($"the file has {ranges.Length} ranges, not {Features}");
    }

    /// <summary>LIBSVM leaves out a feature whose value is 0.</summary>
    private static (double, double[]) ReadVector(Line line)
    {
        double[] point = new double[Features];
        int last = 0;
        foreach (string pair in line.Words[1..])
        {
            string[] parts = pair.Split(':');
            last = parts.Length == 2 && int.TryParse(parts[0], CultureInfo.InvariantCulture, out int index)
                && index > last && index <= Features
                ? index
                : throw line.Damaged($"'{pair}' is not the next index:value");
            point[last - 1] = line.Parse(parts[1]);
        }

        return last > 0 ? (line.Number(0), point) : throw line.Damaged("it has no features");
    }

    private sealed record Line(string File, int LineNumber, string[] Words)
    {
        public static Line[] Split(string file, string text) =>
            text.ReplaceLineEndings("\n").Split('\n')
                .Select((line, index) => new Line(file, index + 1, line.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)))
                .Where(line => line.Words.Length > 0).ToArray() is [_, ..] lines
                ? lines
                : throw new Line(file, 1, []).Damaged("the file is empty");

        public double Number(int word) => Parse(Words[word]);

        public double Parse(string word) =>
            double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value)
                ? value
                : throw Damaged($"'{word}' is not a number");

        public FormatException Damaged(string cause) => new($"{File}, line {LineNumber}: {cause}.");
    }
}
