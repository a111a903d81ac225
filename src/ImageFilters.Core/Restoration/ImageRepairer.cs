namespace ImageFilters;

public enum RepairEffort
{
    /// <summary>The DCT denoiser.</summary>
    Balanced,

    /// <summary>The DCT denoiser, with half as many blocks and one pass.</summary>
    Fast,

    /// <summary>BM3D.</summary>
    Best,
}

/// <summary>Measures a picture's noise and removes it, measures the blur that is left and undoes it, and enlarges it if asked.</summary>
public sealed record ImageRepairer
{
    /// <summary>Below this there is only the rounding of 8-bit samples to remove.</summary>
    private const double LeastSigma = 0.5;

    public RepairEffort Effort { get; init; }

    /// <summary>A factor on the noise that is removed, from 0 to 5.</summary>
    public double Denoise { get; init; } = 1;

    /// <summary>A factor on the detail that is restored, from 0 to 5.</summary>
    public double Sharpen { get; init; } = 1;

    /// <summary>The noise, from 0 to 255; measured where it is not given.</summary>
    public double? Sigma { get; init; }

    /// <summary>From 1 to 4.</summary>
    public int Scale { get; init; } = 1;

    /// <summary>The largest result. By default it is the limit that the picture was read under, or 250.</summary>
    public double? MaxMegapixels { get; init; }

    public RasterImage Apply(RasterImage image, ParallelOptions? parallel = null)
    {
        Require.InRange(Denoise, 0, 5);
        Require.InRange(Sharpen, 0, 5);
        Require.InRange(Sigma, 0, 255);
        Require.InRange(Scale, 1, 4);
        if (Scale > 1)
        {
            PixelLimit.Resized(image, (long)image.Width * Scale, (long)image.Height * Scale, MaxMegapixels);
        }

        NoiseModel measured = SpectralEstimator.Estimate(image, parallel);

        // A given sigma keeps the measured shape where that is a camera's.
        NoiseModel noise = Sigma is not { } sigma ? measured : measured.Surplus > 1 ? measured.Times(sigma / measured.Sigma) : NoiseModel.White(sigma, image);
        bool denoises = Denoise * noise.Sigma >= LeastSigma;
        RasterImage result = !denoises ? image
            : Effort == RepairEffort.Best ? ScaleKernel.Bm3d(image, noise.Times(Denoise), alpha: 1, parallel)
            : ScaleKernel.Dct(image, noise.Times(Denoise), isFast: Effort == RepairEffort.Fast, parallel);

        double blur = Sharpen > 0 && !measured.IsDrawn ? new BlurEstimator(HiddenColour.Fill(result, parallel)).Estimate(parallel) : 0;
        result = (blur > 0 ? new DeblurKernel(blur, Sharpen).Filter(result, parallel) : result).After(new ImageStep(
            "Repair-Image",
            ("Effort", Effort), ("Content", measured.IsDrawn ? "Drawing" : "Photograph"), ("Sigma", Sigma ?? noise.Sigma),
            ("Denoise", denoises ? Denoise : 0.0), ("Blur", blur), ("Sharpen", blur > 0 ? Sharpen : 0.0), ("Scale", Scale)));
        return Scale == 1 ? result : new BestNeighborResizer { Factor = Scale, Interpolation = Interpolation.Learned, MaxMegapixels = MaxMegapixels }.Apply(result, parallel);
    }
}
