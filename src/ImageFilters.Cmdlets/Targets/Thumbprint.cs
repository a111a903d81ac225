namespace ImageFilters.Cmdlets;

/// <summary>
/// A perceptual hash: where a picture gets lighter or darker, on a coarse grid. Versions of one picture agree in that after
/// filtering, resizing and compression, and two photographs or two pages of print do not.
/// </summary>
internal sealed class Thumbprint
{
    /// <summary>Cells a side: fine enough to see the words of a page.</summary>
    private const int Side = 48;

    private const int MostSamplesAcrossCell = 16;

    /// <summary>Unrelated pictures correlate at about 0, and pages with the same lines of other words at up to a half.</summary>
    private const double LeastCorrelation = 0.7;

    /// <summary>In levels. Pictures without detail are compared by their brightness.</summary>
    private const double FlatTolerance = 1;

    private readonly double[] steps = new double[Side * (Side - 1)];
    private readonly double mean;

    public Thumbprint(RasterImage image)
    {
        double[] cells = [.. Enumerable.Range(0, Side * Side).Select(cell => MeanOfCell(image, cell % Side, cell / Side))];
        mean = cells.Average();
        for (int at = 0; at < steps.Length; at++)
        {
            int cell = at / (Side - 1) * Side + at % (Side - 1);
            steps[at] = cells[cell + 1] - cells[cell];
        }
    }

    public bool Resembles(Thumbprint other)
    {
        double energy = Math.Sqrt(Dot(steps, steps) * Dot(other.steps, other.steps));
        return energy > 0 ? Dot(steps, other.steps) >= LeastCorrelation * energy : Math.Abs(mean - other.mean) < FlatTolerance;
    }

    private static double Dot(double[] left, double[] right) => left.Zip(right, (a, b) => a * b).Sum();

    /// <summary>Of green, or of grey, on the scale of 0 to 255.</summary>
    private static double MeanOfCell(RasterImage image, int column, int row)
    {
        int across = Math.Clamp(Math.Max(image.Width, image.Height) / Side + 1, 1, MostSamplesAcrossCell);
        long sum = 0;
        for (int sample = 0; sample < across * across; sample++)
        {
            int x = (int)((column + (sample % across + 0.5) / across) * image.Width / Side);
            int y = (int)((row + (sample / across + 0.5) / across) * image.Height / Side);
            sum += image.SampleAt((y * image.Width + x) * image.Channels + image.Layout.Colours / 2);
        }

        return (double)sum / (across * across) / (image.BitDepth == 8 ? 1 : 257);
    }
}
