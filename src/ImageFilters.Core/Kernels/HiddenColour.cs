namespace ImageFilters;

/// <summary>Keeps the colour under fully transparent pixels from reaching visible ones.</summary>
internal static class HiddenColour
{
    /// <summary>
    /// The picture with each hidden colour replaced by the nearest visible one, as if the cut-out's edge were the border.
    /// </summary>
    [MethodImpl(HotLoop)]
    public static RasterImage Fill(RasterImage image, ParallelOptions? parallel)
    {
        if (!HasHidden(image))
        {
            return image;
        }

        PixelLayout layout = image.Layout;
        byte[] samples = (byte[])image.Samples.Clone();
        int colourBytes = layout.PixelBytes - layout.SampleBytes;
        ushort[] distance = new ushort[layout.Pixels];
        for (int pixel = 0; pixel < distance.Length; pixel++)
        {
            if (IsHidden(samples, layout, pixel))
            {
                distance[pixel] = ushort.MaxValue;
                samples.AsSpan(pixel * layout.PixelBytes, colourBytes).Clear();
            }
        }

        // A city-block distance transform that carries the colour along: down and right, then up and left.
        foreach (int step in (ReadOnlySpan<int>)[1, -1])
        {
            int pixel = step > 0 ? 0 : distance.Length - 1;
            for (int y = 0; y < layout.Height; y++)
            {
                parallel?.CancellationToken.ThrowIfCancellationRequested();
                for (int x = 0; x < layout.Width; x++, pixel += step)
                {
                    int inRow = x > 0 ? pixel - step : pixel;
                    int inColumn = y > 0 ? pixel - step * layout.Width : pixel;
                    int nearer = distance[inRow] <= distance[inColumn] ? inRow : inColumn;
                    if (distance[nearer] + 1 < distance[pixel])
                    {
                        distance[pixel] = (ushort)(distance[nearer] + 1);
                        samples.AsSpan(nearer * layout.PixelBytes, colourBytes).CopyTo(samples.AsSpan(pixel * layout.PixelBytes));
                    }
                }
            }
        }

        return image.WithSamples(layout, samples);
    }

    /// <summary>Puts the source's hidden pixels back into a result of the same layout.</summary>
    [MethodImpl(HotLoop)]
    public static void Restore(RasterImage source, byte[] result)
    {
        PixelLayout layout = source.Layout;
        for (int pixel = 0; layout.HasAlpha && pixel < layout.Pixels; pixel++)
        {
            if (IsHidden(source.Samples, layout, pixel))
            {
                source.Samples.AsSpan(pixel * layout.PixelBytes, layout.PixelBytes).CopyTo(result.AsSpan(pixel * layout.PixelBytes));
            }
        }
    }

    [MethodImpl(HotLoop)]
    private static bool HasHidden(RasterImage image)
    {
        PixelLayout layout = image.Layout;
        for (int pixel = 0; layout.HasAlpha && pixel < layout.Pixels; pixel++)
        {
            if (IsHidden(image.Samples, layout, pixel))
            {
                return true;
            }
        }

        return false;
    }

    [MethodImpl(AggressiveInlining)]
    private static bool IsHidden(byte[] samples, PixelLayout layout, int pixel)
    {
        int end = (pixel + 1) * layout.PixelBytes;
        return (samples[end - 1] | samples[end - layout.SampleBytes]) == 0;
    }
}
