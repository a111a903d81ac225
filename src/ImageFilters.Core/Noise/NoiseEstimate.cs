namespace ImageFilters;

public enum NoiseMethod
{
    /// <summary>
    /// A small network's figure, from the spectra of patches all over the picture. It sees a camera's noise, and is seldom fooled by
    /// texture.
    /// </summary>
    Spectral,

    /// <summary>The papers' estimate. It assumes white noise, and takes fine texture for noise.</summary>
    Immerkaer,
}

/// <summary>The standard deviation of a picture's noise, on the 0..255 scale whatever its bit depth.</summary>
public sealed class NoiseEstimate
{
    private NoiseEstimate(double sigma, double[] channelSigma) => (Sigma, ChannelSigma) = (sigma, channelSigma.AsReadOnly());

    /// <summary>The mean over the colour channels.</summary>
    public double Sigma { get; }

    /// <summary>Red, green and blue, or the one grey channel.</summary>
    public IReadOnlyList<double> ChannelSigma { get; }

    /// <summary>The colour distance below which the local graph links two pixels.</summary>
    public double Threshold => LocalGraph.ThresholdFor(Sigma);

    public static NoiseEstimate Measure(RasterImage image, NoiseMethod method, ParallelOptions? parallel = null) => method switch
    {
        NoiseMethod.Immerkaer => ByImmerkaer(image, parallel),
        NoiseMethod.Spectral => ByAssessor(image, parallel),
        _ => throw new ArgumentOutOfRangeException(nameof(method)),
    };

    private static NoiseEstimate ByImmerkaer(RasterImage image, ParallelOptions? parallel)
    {
        double[] channels = new ImmerkaerKernel(image).Estimate(parallel);
        return new(channels.Average(), channels);
    }

    private static NoiseEstimate ByAssessor(RasterImage image, ParallelOptions? parallel)
    {
        double sigma = Appearance.Of(image, parallel).Sigma;
        double[] shares = image.Layout.Colours == 1 ? [1] : SpectralEstimator.Shape(image, sigma, parallel).RgbShares;
        return new(sigma, Array.ConvertAll(shares, share => share * sigma));
    }
}
