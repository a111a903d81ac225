using ImageFilters.Codecs;

namespace ImageFilters.Fitting;

/// <summary>Grey pictures and their bicubic reductions: each at four sizes and in all eight flips and turns, some noisy and some through JPEG.</summary>
internal static class TrainingPairs
{
    public static IEnumerable<(RasterImage Small, RasterImage Truth)> Make(RasterImage picture, int factor)
    {
        foreach (double scale in (double[])[0.8, 0.6, 0.45, 0.3])
        {
            RasterImage sized = Resize(picture, (int)(picture.Width * scale), (int)(picture.Height * scale));
            for (int symmetry = 0; symmetry < 8; symmetry++)
            {
                RasterImage truth = GreyAndTurned(sized, symmetry, factor);
                RasterImage small = Resize(truth, truth.Width / factor, truth.Height / factor);
                yield return (small, truth);
                if (scale == 0.3)
                {
                    yield return (symmetry % 2 == 0 ? new Degradation { Sigma = 2, Seed = symmetry }.Apply(small) : ThroughJpeg(small), truth);
                }
            }
        }
    }

    private static RasterImage Resize(RasterImage image, int width, int height) => StandardResizer.Resize(image, image.Layout with { Width = width, Height = height }, "Bicubic");

    private static RasterImage ThroughJpeg(RasterImage image) =>
        ImageReader.Read(new MemoryStream(ImageWriter.Encode(ImageFormat.Jpeg, [image], new WriteRequest { Quality = 90 }).ToArray()), new ImageOrigin("training")).Pages[0];

    private static RasterImage GreyAndTurned(RasterImage image, int symmetry, int factor)
    {
        (int width, int height) = symmetry < 4 ? (image.Width, image.Height) : (image.Height, image.Width);
        (width, height) = (width / factor * factor, height / factor * factor);
        byte[] grey = new byte[width * height];
        for (int i = 0; i < grey.Length; i++)
        {
            (int x, int y) = symmetry < 4 ? (i % width, i / width) : (i / width, i % width);
            ReadOnlySpan<byte> pixel = image.Samples.AsSpan(image.Layout.OffsetOf(symmetry % 2 == 0 ? x : image.Width - 1 - x, symmetry / 2 % 2 == 0 ? y : image.Height - 1 - y));
            grey[i] = image.Channels < 3 ? pixel[0] : (byte)(0.299 * pixel[0] + 0.587 * pixel[1] + 0.114 * pixel[2] + 0.5);
        }

        return RasterImage.FromSamples(width, height, 1, grey);
    }
}
