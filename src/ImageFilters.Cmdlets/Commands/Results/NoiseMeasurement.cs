using System.Collections.ObjectModel;
using System.Globalization;

namespace ImageFilters;

public sealed class NoiseMeasurement : ImageMeasurement
{
    internal NoiseMeasurement(RasterImage image, NoiseEstimate estimate, NoiseMethod method)
        : base(image)
    {
        (Sigma, Threshold, Method) = (estimate.Sigma, estimate.Threshold, method.ToString());
        ChannelSigma = new ChannelValues([.. estimate.ChannelSigma]);
    }

    public double Sigma { get; }

    public IReadOnlyList<double> ChannelSigma { get; }

    public double Threshold { get; }

    public string Method { get; }

    /// <summary>A list that reads as its numbers in a CSV cell.</summary>
    private sealed class ChannelValues(double[] values) : ReadOnlyCollection<double>(values)
    {
        public override string ToString() => string.Join(' ', this.Select(value => value.ToString("0.###", CultureInfo.InvariantCulture)));
    }
}
