namespace ImageFilters.Codecs;

/// <summary>Converts CMYK through its profile, where the companion module is installed.</summary>
internal static class CmykPixels
{
    /// <summary>The picture in sRGB; null where there is no usable profile or no companion, and the plain formula must do.</summary>
    /// <param name="metadata">The picture's.</param>
    /// <param name="decodeInks">Gives its four inks, of which 0 is none, as if they were RGB and alpha.</param>
    /// <param name="cancellation">Stops the wait.</param>
    public static RasterImage? ThroughProfile(ImageMetadata metadata, Func<RasterImage> decodeInks, CancellationToken cancellation)
    {
        if (IccProfile.ColourSpace(metadata.IccProfile) != IccProfile.Cmyk || MoreFormatsCompanion.IfInstalled() is not { } companion)
        {
            return null;
        }

        RasterImage stored = decodeInks(), inks = SampleConverter.Convert(stored, stored.Layout with { BitDepth = 8 }, [], cancellation);
        try
        {
            byte[] rgb =
                Companion.Await(() => companion.CmykToSrgb((inks.Width, inks.Height, 4, inks.Samples, metadata.IccProfile)), cancellation);
            return new RasterImage(inks.Layout with { Channels = 3 }, rgb, metadata with { IsProfileApplied = true });
        }
        catch (Exception error) when (error is InvalidDataException or InsufficientMemoryException)
        {
            return null;
        }
    }

    /// <summary>A JPEG stores its inks inverted, as Photoshop does; YCCK is the YCbCr of the first three before that.</summary>
    public static RasterImage OfJpeg(JpegPicture picture, CancellationToken cancellation)
    {
        PixelLayout layout = picture.Frame.Layout with { Channels = 4 };
        byte[] samples = layout.Allocate();
        JpegPixels.Decode(picture, picture.Frame.Colours, samples, asStored: true, cancellation);
        bool isYcck = picture.Frame.Colours == JpegColours.Ycck;
        for (int at = 0; at < samples.Length; at += 4)
        {
            Span<byte> pixel = samples.AsSpan(at, 4);
            if (isYcck)
            {
                JpegPixels.ToRgb(pixel[0], pixel[1] - 128, pixel[2] - 128, pixel);
            }

            for (int ink = isYcck ? 3 : 0; ink < 4; ink++)
            {
                pixel[ink] ^= 0xFF;
            }
        }

        return new RasterImage(layout, samples);
    }
}
