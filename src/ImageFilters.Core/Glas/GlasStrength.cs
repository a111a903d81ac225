namespace ImageFilters;

/// <summary>How hard GLAS works on a picture. The constants were chosen on the training photographs, blurred and noisy.</summary>
/// <param name="Amount">The sharpening of the luma.</param>
/// <param name="BandwidthShare">The factor on the bandwidth that the noise alone calls for.</param>
internal readonly record struct GlasStrength(double Amount, double BandwidthShare)
{
    /// <summary>
    /// A Gaussian blur takes away its variance times the Laplacian, so the amount that gives this back grows with its square.
    /// </summary>
    private const double AmountPerSquaredBlur = 1.7;

    /// <summary>More gains little on a wide blur, and is harsh where the blur was measured too wide.</summary>
    private const double MostAmount = 2;

    /// <summary>
    /// In levels: the most that sharpening may add to the detail, as a root mean square. A picture with so much fine detail
    /// is not blurred, whatever was measured; sand and foliage have no edges to tell by.
    /// </summary>
    private const double MostChange = 6;

    /// <summary>Half the Laplacian has 5 times the variance of white noise. This is more, since the measured noise errs low.</summary>
    private const double NoiseVarianceGain = 8;

    /// <summary>The light sharpening of a picture that is in focus and whose detail has the typical contrast, in levels.</summary>
    private const double LightAmount = 0.22, TypicalContrast = 50;

    /// <summary>Over 1, so that the change itself falls as the contrast rises: a second run then does less than the first.</summary>
    private const double ContrastExponent = 1.8;

    /// <summary>Keeps the light sharpening light where all detail is faint.</summary>
    private const double MostLightAmount = 0.7;

    /// <summary>
    /// A sharp picture has fine detail that the full bandwidth would smooth away. From the second blur on, in pixels, it has none.
    /// </summary>
    private const double SharpBandwidthShare = 0.6, SharpBlur = 0.3, SoftBlur = 1;

    /// <summary>Enough pixels for a steady contrast, at a cost that does not grow with the picture.</summary>
    private const double SampledPixels = 40_000;

    public static GlasStrength For(RasterImage image, Appearance assessment)
    {
        double blur = assessment.Blur, gain = assessment.Range.Gain;
        (double variance, double contrast) = MeasureDetail(image);
        double withoutNoise = Math.Max(0, variance - NoiseVarianceGain * assessment.Sigma * assessment.Sigma);

        double forBlur = Math.Min(AmountPerSquaredBlur * blur * blur, MostAmount);
        double light = Math.Min(LightAmount * Math.Pow(TypicalContrast / (gain * contrast), ContrastExponent), MostLightAmount);
        light *= withoutNoise > 0 ? withoutNoise / variance : 0;
        return new(
            Math.Min(Math.Max(forBlur, light), MostChange / (gain * Math.Sqrt(withoutNoise))),
            double.Lerp(SharpBandwidthShare, 1, Ramp.Of(blur, SharpBlur, SoftBlur)));
    }

    /// <summary>
    /// Measures what sharpening adds, half the Laplacian L, on a grid of pixels. The variance is the mean of L^2. The contrast is
    /// sqrt(sum L^4 / sum L^2): each pixel counts by its own L^2, so a plain background does not lower it.
    /// </summary>
    private static (double Variance, double Contrast) MeasureDetail(RasterImage image)
    {
        // An odd step does not fall in with a JPEG's blocks.
        int step = (int)Math.Sqrt(image.Layout.Pixels / SampledPixels) | 1;
        int across = image.Channels, down = image.Width * across, green = image.Layout.Colours / 2;
        double toLevels = 255.0 / image.Layout.MaxSample, squares = 0, fourthPowers = 0, count = 0;
        for (int y = 1; y < image.Height - 1; y += step)
        {
            for (int x = 1; x < image.Width - 1; x += step)
            {
                // Green stands in for the luma, most of which it is.
                int at = y * down + x * across + green;
                int sideways = image.SampleAt(at - across) + image.SampleAt(at + across);
                int upAndDown = image.SampleAt(at - down) + image.SampleAt(at + down);
                double detail = (4 * image.SampleAt(at) - sideways - upAndDown) * toLevels / 2, square = detail * detail;
                squares += square;
                fourthPowers += square * square;
                count++;
            }
        }

        return squares > 0 ? (squares / count, Math.Sqrt(fourthPowers / squares)) : (0, 0);
    }
}
