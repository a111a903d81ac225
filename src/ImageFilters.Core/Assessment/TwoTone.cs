namespace ImageFilters;

/// <summary>
/// A fax, a dithered picture or a blank one has no noise that could be told from its content, and greys would only make its file larger.
/// </summary>
internal static class TwoTone
{
    /// <summary>True where the picture has no more than two colours.</summary>
    [MethodImpl(HotLoop)]
    public static bool Is(RasterImage image)
    {
        ReadOnlySpan<byte> samples = image.Samples;
        int step = image.Layout.PixelBytes, length = image.Layout.Colours * image.Layout.SampleBytes;
        if (step == 1)
        {
            int other = samples.IndexOfAnyExcept(samples[0]);
            return other < 0 || !samples.ContainsAnyExcept(samples[0], samples[other]);
        }

        ReadOnlySpan<byte> first = samples[..length], second = [];
        for (int at = 0; at < samples.Length; at += step)
        {
            ReadOnlySpan<byte> colour = samples.Slice(at, length);
            if (!colour.SequenceEqual(first) && !colour.SequenceEqual(second))
            {
                if (!second.IsEmpty)
                {
                    return false;
                }

                second = colour;
            }
        }

        return true;
    }
}
