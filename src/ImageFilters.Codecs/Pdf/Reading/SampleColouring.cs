using System.Numerics;
using System.Runtime.InteropServices;

namespace ImageFilters.Codecs;

/// <summary>Makes a picture of a PDF's samples, by its colour space, its array Decode and its mask. The samples are used up.</summary>
internal static class SampleColouring
{
    /// <param name="samples">They have 8 bits if they are inks, or calibrated.</param>
    /// <param name="colours">What they stand for.</param>
    /// <param name="ranges">The array Decode: for each component, what its lowest and its highest sample stand for.</param>
    /// <param name="metadata">For the result.</param>
    /// <param name="cancellation">Stops a conversion through a profile.</param>
    public static RasterImage Apply(
        PdfSamples samples, PdfColours colours, double[] ranges, ImageMetadata metadata, CancellationToken cancellation)
    {
        PixelLayout layout = samples.Layout;
        if (ranges.Length < 2 * layout.Channels)
        {
            double highest = colours.Palette is null ? 1 : samples.Highest;
            ranges = [.. Enumerable.Range(0, 2 * layout.Channels).Select(index => index % 2 * highest)];
        }

        if (colours.Palette is not null)
        {
            return ThroughPalette(samples.AtEightBits(), colours, ranges, metadata);
        }

        ranges = colours.IsInk ? [1 - ranges[0], 1 - ranges[1]] : ranges;
        bool isAsStored = samples.Highest == layout.MaxSample && ranges.Select((end, index) => end == index % 2).All(isPlain => isPlain);
        for (int channel = 0; channel < layout.Channels && !isAsStored; channel++)
        {
            if (layout.BitDepth == 8)
            {
                Stretch(samples.Values.AsSpan(), channel, samples, ranges);
            }
            else
            {
                Stretch(MemoryMarshal.Cast<byte, ushort>(samples.Values.AsSpan()), channel, samples, ranges);
            }
        }

        if (colours.Calibration is { } calibration)
        {
            Calibrate(samples.Values, layout.Channels, calibration);
            isAsStored = false;
        }

        var image = new RasterImage(layout, samples.Values, metadata) { Coded = isAsStored ? samples.Jpeg : null };
        return layout.Channels < 4 ? image : CmykPixels.ThroughProfile(metadata, () => image, cancellation) ?? FromInks(image);
    }

    /// <summary>Opacities that leave out the pixels whose every sample lies in its range; null without such ranges.</summary>
    public static byte[]? KeyedOut(PdfSamples samples, double[] ranges)
    {
        int channels = samples.Layout.Channels;
        if (ranges.Length != 2 * channels)
        {
            return null;
        }

        byte[] opacity = new byte[samples.Layout.Pixels];
        for (int index = 0; index < samples.Values.Length; index++)
        {
            (int pixel, int channel) = Math.DivRem(index, channels);
            if (samples.Values[index] < ranges[2 * channel] || samples.Values[index] > ranges[2 * channel + 1])
            {
                opacity[pixel] = byte.MaxValue;
            }
        }

        return opacity;
    }

    /// <param name="image">Of 8 bits.</param>
    /// <param name="opacity">For each pixel.</param>
    /// <param name="matte">The colour, from 0 to 1, that the picture has been laid on already, if it has.</param>
    public static RasterImage OnWhite(RasterImage image, byte[] opacity, double[]? matte)
    {
        (byte[] values, int channels) = (image.Samples, image.Channels);
        for (int index = 0; index < values.Length; index++)
        {
            // What shows through is white, in place of the sample's own colour or of the matte.
            double replaced = matte is null ? values[index] / 255.0 : matte[index % channels];
            values[index] = byte.CreateSaturating(values[index] + (255 - opacity[index / channels]) * (1 - replaced) + 0.5);
        }

        return new RasterImage(image.Layout, values, image.Metadata);
    }

    private static void Calibrate(Span<byte> values, int channels, CalibratedColours calibration)
    {
        for (; !values.IsEmpty; values = values[channels..])
        {
            Vector3 rgb = calibration.ToSrgb(new Vector3(values[0], values[channels / 2], values[channels - 1]) / 255);
            (values[channels - 1], values[channels / 2], values[0]) = (Level(rgb.Z), Level(rgb.Y), Level(rgb.X));
        }
    }

    private static void Stretch<T>(Span<T> values, int channel, PdfSamples samples, double[] ranges)
        where T : struct, IBinaryInteger<T>
    {
        (double low, double step) = (ranges[2 * channel], (ranges[2 * channel + 1] - ranges[2 * channel]) / samples.Highest);
        int white = samples.Layout.MaxSample, channels = samples.Layout.Channels;
        T[] levels = [.. Enumerable.Range(0, white + 1).Select(value => T.CreateSaturating((low + step * value) * white + 0.5))];
        for (int index = channel; index < values.Length; index += channels)
        {
            values[index] = levels[int.CreateTruncating(values[index])];
        }
    }

    private static RasterImage ThroughPalette(PdfSamples samples, PdfColours colours, double[] ranges, ImageMetadata metadata)
    {
        double step = (ranges[1] - ranges[0]) / samples.Highest;
        byte[][] entries = [.. Enumerable.Range(0, 256).Select(value => Bytes(colours.ToRgb([ranges[0] + step * value])))];
        bool isGrey = entries.All(rgb => rgb[0] == rgb[1] && rgb[1] == rgb[2])
            && IccProfile.ColourSpace(metadata.IccProfile) != IccProfile.Rgb;
        PixelLayout layout = samples.Layout with { Channels = isGrey ? 1 : 3 };
        (byte[] indices, byte[] values) = (samples.Values, isGrey ? samples.Values : layout.Allocate());
        for (int channel = 0; channel < layout.Channels; channel++)
        {
            byte[] levels = Array.ConvertAll(entries, rgb => rgb[channel]);
            for (int pixel = 0, at = channel; pixel < indices.Length; pixel++, at += layout.Channels)
            {
                values[at] = levels[indices[pixel]];
            }
        }

        return new RasterImage(layout, values, metadata);

        static byte[] Bytes(Vector3 rgb) => [Level(rgb.X), Level(rgb.Y), Level(rgb.Z)];
    }

    private static RasterImage FromInks(RasterImage inks)
    {
        PixelLayout layout = inks.Layout with { Channels = 3 };
        (byte[] from, byte[] to) = (inks.Samples, layout.Allocate());
        for (int at = 0, target = 0; at < from.Length; at += 4, target += 3)
        {
            Vector3 rgb = PdfColours.FromInks(new Vector4(from[at], from[at + 1], from[at + 2], from[at + 3]) / 255);
            (to[target], to[target + 1], to[target + 2]) = (Level(rgb.X), Level(rgb.Y), Level(rgb.Z));
        }

        return new RasterImage(layout, to, inks.Metadata);
    }

    private static byte Level(float share) => byte.CreateSaturating(255 * share + 0.5f);
}
