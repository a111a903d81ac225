namespace ImageFilters;

/// <summary>A measure that needs a reference or a model is null without one.</summary>
public sealed class QualityMeasurement : ImageMeasurement
{
    internal QualityMeasurement(RasterImage image)
        : base(image)
    {
    }

    public double? Psnr { get; internal init; }

    public double? Ssim { get; internal init; }

    public double Sharpness { get; internal init; }

    public double? Brisque { get; internal init; }
}
