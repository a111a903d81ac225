namespace ImageFilters;

/// <summary>Spoils a picture for an experiment: a Gaussian blur, and then white Gaussian noise.</summary>
public sealed record Degradation
{
    /// <summary>The noise's standard deviation, from 0 to 255.</summary>
    public double Sigma { get; init; }

    /// <summary>The blur's standard deviation in pixels, from 0 to 25.</summary>
    public double Blur { get; init; }

    /// <summary>The same seed gives the same picture on any machine.</summary>
    public int Seed { get; init; }

    public RasterImage Apply(RasterImage image, ParallelOptions? parallel = null)
    {
        Require.InRange(Sigma, 0, 255);
        Require.InRange(Blur, 0, 25);
        var words = new StepWords("spoilt on purpose", $"Added {StepWords.ForNoise(Sigma)}{(Blur > 0 ? " and a blur" : "")}.");
        return new DegradationKernel(Sigma, Blur, Seed).Filter(image, parallel)
            .After(new ImageStep("Add-ImageNoise", words, ("Sigma", Sigma), ("Blur", Blur), ("Seed", Seed)));
    }
}
