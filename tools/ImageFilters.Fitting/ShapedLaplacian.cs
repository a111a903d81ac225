namespace ImageFilters.Fitting;

/// <summary>The second reading of the Best Neighbor paper's Laplacian, whose parameter is then a shape and not a strength.</summary>
public static class ShapedLaplacian
{
    /// <summary>g - (a, 1 - a, a; 1 - a, -4, 1 - a; a, 1 - a, a) g / (1 + a), on an 8-bit picture with its edge repeated.</summary>
    public static RasterImage Sharpen(RasterImage image, double alpha)
    {
        (ushort[] samples, int width, int height, int channels) = (image.GetSamples(), image.Width, image.Height, image.Channels);
        byte[] result = new byte[samples.Length];
        for (int i = 0; i < samples.Length; i++)
        {
            (int x, int y) = (i / channels % width, i / channels / width);
            (int left, int right) = (x > 0 ? -channels : 0, x < width - 1 ? channels : 0);
            (int above, int below) = (y > 0 ? i - width * channels : i, y < height - 1 ? i + width * channels : i);
            int corners = samples[above + left] + samples[above + right] + samples[below + left] + samples[below + right];
            int sides = samples[above] + samples[below] + samples[i + left] + samples[i + right];
            double laplacian = (alpha * corners + (1 - alpha) * sides - 4 * samples[i]) / (1 + alpha);
            result[i] = (byte)(Math.Clamp(samples[i] - laplacian, 0, 255) + 0.5);
        }

        return RasterImage.FromSamples(width, height, channels, result);
    }
}
