using System.Runtime.InteropServices;

namespace ImageFilters;

/// <summary>
/// Instruments store 8 to 14 bits in a file of 16, unscaled. Such a picture is judged and restored as if it filled the range.
/// </summary>
/// <param name="White">The sample that stands for white.</param>
/// <param name="Gain">What the samples are multiplied by to fill the range.</param>
internal readonly record struct UsedRange(int White, double Gain)
{
    private const int MostWhite = (1 << 14) - 1;

    [MethodImpl(HotLoop)]
    public static UsedRange Of(RasterImage image)
    {
        PixelLayout layout = image.Layout;
        if (layout.BitDepth == 8)
        {
            return new(layout.MaxSample, 1);
        }

        ReadOnlySpan<ushort> samples = MemoryMarshal.Cast<byte, ushort>(image.Samples);
        (int white, int green) = (byte.MaxValue, layout.Colours / 3);
        for (int at = 0; at < samples.Length && white <= MostWhite; at += layout.Channels)
        {
            while ((samples[at] | samples[at + green] | samples[at + 2 * green]) > white)
            {
                white = 4 * white + 3;
            }
        }

        return new(white, (double)layout.MaxSample / white);
    }

    public RasterImage Stretch(RasterImage image) => Times(image, Gain);

    public RasterImage Shrink(RasterImage image) => Times(image, 1 / Gain);

    [MethodImpl(HotLoop)]
    private static RasterImage Times(RasterImage image, double factor)
    {
        if (factor == 1)
        {
            return image;
        }

        PixelLayout layout = image.Layout;
        byte[] result = (byte[])image.Samples.Clone();
        Span<ushort> samples = MemoryMarshal.Cast<byte, ushort>(result.AsSpan());
        for (int pixel = 0; pixel < samples.Length; pixel += layout.Channels)
        {
            foreach (ref ushort sample in samples.Slice(pixel, layout.Colours))
            {
                sample = ushort.CreateSaturating(sample * factor + 0.5);
            }
        }

        return image.WithRetoned(layout, result, factor);
    }
}
