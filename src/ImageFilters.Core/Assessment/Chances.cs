namespace ImageFilters;

/// <summary>How likely each value of a figure is, in bins of equal width.</summary>
internal sealed class Chances
{
    private const double Bin = 0.1;

    private readonly double first;

    /// <summary>The chance that the value is below each edge of the bins.</summary>
    private readonly double[] below;

    /// <param name="logits">One for each bin.</param>
    /// <param name="first">Where the first bin starts.</param>
    public Chances(ReadOnlySpan<float> logits, double first)
    {
        (this.first, below) = (first, new double[logits.Length + 1]);
        float highest = logits[Likeliest(logits)];
        for (int bin = 0; bin < logits.Length; bin++)
        {
            below[bin + 1] = below[bin] + Math.Exp(logits[bin] - highest);
        }

        for (int edge = 0; edge < below.Length; edge++)
        {
            below[edge] /= below[^1];
        }
    }

    public static int Likeliest(ReadOnlySpan<float> logits)
    {
        int best = 0;
        for (int index = 1; index < logits.Length; index++)
        {
            best = logits[index] > logits[best] ? index : best;
        }

        return best;
    }

    /// <summary>The chance that the value is less than this, which must lie within the bins.</summary>
    public double Below(double value)
    {
        double place = (value - first) / Bin;
        return double.Lerp(below[(int)place], below[(int)place + 1], place % 1);
    }

    /// <summary>The value that has so much of the chance below it.</summary>
    public double Quantile(double chance)
    {
        int bin = 0;
        while (below[bin + 1] < chance)
        {
            bin++;
        }

        return first + Bin * (bin + (chance - below[bin]) / (below[bin + 1] - below[bin]));
    }
}
