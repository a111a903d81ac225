namespace ImageFilters;

/// <summary>Changes a picture's channels and depth, for formats that hold less than it has.</summary>
internal static class SampleConverter
{
    /// <summary>
    /// Alpha that the layout lacks is flattened on the 8-bit RGB <paramref name="background"/>. Grey is repeated into RGB, and RGB gives
    /// its first channel to grey. Each value is rounded once.
    /// </summary>
    [MethodImpl(HotLoop)]
    public static RasterImage Convert(RasterImage image, PixelLayout layout, ReadOnlySpan<byte> background, CancellationToken cancellation)
    {
        PixelLayout from = image.Layout;
        if (layout == from)
        {
            return image;
        }

        byte[] samples = layout.Allocate();
        Span<ushort> words = System.Runtime.InteropServices.MemoryMarshal.Cast<byte, ushort>(samples.AsSpan());
        double scale = (double)layout.MaxSample / from.MaxSample;
        bool flatten = from.HasAlpha && !layout.HasAlpha;
        for (int y = 0, source = 0, target = 0; y < layout.Height; y++)
        {
            cancellation.ThrowIfCancellationRequested();
            for (int x = 0; x < layout.Width; x++, source += from.Channels)
            {
                double opacity = flatten ? (double)image.SampleAt(source + from.Channels - 1) / from.MaxSample : 1;
                for (int channel = 0; channel < layout.Channels; channel++, target++)
                {
                    int taken = channel < layout.Colours ? Math.Min(channel, from.Colours - 1) : from.Channels - 1;
                    double value = scale * image.SampleAt(source + taken);
                    value = flatten ? opacity * value + (1 - opacity) * background[channel] * (layout.MaxSample / 255) : value;
                    int level = (int)(value + 0.5);
                    if (layout.BitDepth == 8)
                    {
                        samples[target] = (byte)level;
                    }
                    else
                    {
                        words[target] = (ushort)level;
                    }
                }
            }
        }

        return image.WithRetoned(layout, samples);
    }
}
