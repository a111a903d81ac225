namespace ImageFilters;

/// <summary>CBM3D, which denoises groups of similar blocks together, and its alpha-rooting sharpener.</summary>
public sealed record Bm3dFilter
{
    /// <summary>White noise, from 0 to 255. By default the noise is measured, by frequency, channel and brightness.</summary>
    public double? Sigma { get; init; }

    /// <summary>From 1, which only denoises, to 3.</summary>
    public double Alpha { get; init; } = 1;

    public RasterImage Apply(RasterImage image, ParallelOptions? parallel = null)
    {
        Require.InRange(Sigma, 0, 255);
        Require.InRange(Alpha, 1, 3);
        NoiseModel noise = Sigma is { } sigma
            ? NoiseModel.White(sigma, image)
            : SpectralEstimator.Shape(image, Appearance.Of(image, parallel).Sigma, parallel);
        var kernel = new Bm3dKernel(new Bm3dDenoiser(noise, Alpha), noise.WhiteSigma);
        RasterImage result = noise.Sigma == 0 && Alpha == 1 ? image : kernel.Filter(image, parallel);
        var words = new StepWords("denoised", $"Removed {StepWords.ForNoise(Sigma ?? noise.Sigma)} with BM3D.");
        return result.After(new ImageStep("Invoke-BM3DFilter", words, ("Sigma", Sigma ?? noise.Sigma), ("Alpha", Alpha)));
    }
}
