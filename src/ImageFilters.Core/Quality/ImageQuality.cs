namespace ImageFilters;

/// <summary>
/// Measures of a picture's quality, on the 0..255 scale whatever its depth. Alpha is not measured, nor is the colour that it hides.
/// </summary>
public static class ImageQuality
{
    /// <summary>In dB over all colour samples; infinite for equal pictures.</summary>
    public static double Psnr(RasterImage image, RasterImage reference, ParallelOptions? parallel = null)
    {
        RequireSameSize(image, reference);
        var kernel = new SquaredErrorKernel(HiddenColour.Fill(image, parallel), HiddenColour.Fill(reference, parallel));
        double squares = kernel.Sum(image.Width, image.Height, parallel)[0];
        return 10 * Math.Log10(255.0 * 255 * 3 * image.Layout.Pixels / squares);
    }

    /// <summary>Structural similarity, 1 for equal pictures; null for one too small to hold the 11x11 window.</summary>
    public static double? Ssim(RasterImage image, RasterImage reference, ParallelOptions? parallel = null)
    {
        RequireSameSize(image, reference);
        double windows = (double)Math.Max(0, image.Width - 2 * SsimKernel.Radius) * Math.Max(0, image.Height - 2 * SsimKernel.Radius);
        var kernel = new SsimKernel(HiddenColour.Fill(image, parallel), HiddenColour.Fill(reference, parallel));
        return windows == 0 ? null : 1 - kernel.Sum(image.Width, image.Height, parallel)[0] / windows;
    }

    /// <summary>
    /// Zhu and Milanfar's Q, which falls with blur and with noise. It compares versions of one picture; 0 for one under 8x8.
    /// </summary>
    public static double Sharpness(RasterImage image, ParallelOptions? parallel = null)
    {
        double patches = (double)(image.Width / SharpnessKernel.Patch) * (image.Height / SharpnessKernel.Patch);
        return new SharpnessKernel(HiddenColour.Fill(image, parallel)).Sum(image.Width, image.Height, parallel)[0] / Math.Max(patches, 1);
    }

    private static void RequireSameSize(RasterImage image, RasterImage reference)
    {
        if ((image.Width, image.Height) != (reference.Width, reference.Height))
        {
            string name = reference.SourcePath ?? reference.Name;
            throw new ImageException(
                ImageFault.SizeMismatch,
                $"It is {image.Width}x{image.Height}, but its reference '{name}' is {reference.Width}x{reference.Height}.");
        }
    }
}
