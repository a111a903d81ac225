namespace ImageFilters.Codecs;

/// <summary>Notes in a request what writing itself does to the pixels. A step that an earlier page has noted is not noted again.</summary>
internal static class EncodingSteps
{
    public static void Note(WriteRequest request, ImageStep step)
    {
        if (!request.Steps.Exists(earlier => $"{earlier}" == $"{step}"))
        {
            request.Steps.Add(step);
        }
    }

    /// <summary>For pixels that are compressed anew, with loss.</summary>
    public static void NoteCompression(WriteRequest request, ImageFormat format, int quality)
    {
        var words = new StepWords("compressed", $"Compressed it as {format.Name} at quality {quality}, which loses some detail.");
        Note(request, words, ("Format", format.Name), ("Quality", quality));
    }

    /// <summary>For the change from <paramref name="source"/> to the channels and bits that a format holds.</summary>
    public static void NoteConversion(WriteRequest request, RasterImage source, RasterImage written)
    {
        if (Losses.LosesTransparency(source, written))
        {
            string colour = $"#{request.Background.R:X2}{request.Background.G:X2}{request.Background.B:X2}";
            Note(request, new StepWords("flattened", $"Filled its transparent parts with the colour {colour}."), ("Background", colour));
        }

        if (written.BitDepth < source.BitDepth && !FitsEightBits(source))
        {
            Note(request, new StepWords("rounded to 8 bits", $"Rounded its 16 bits a sample to 8."), ("BitDepth", 8));
        }
    }

    /// <summary>A level of 8 bits is scaled to 16 by repeating its byte.</summary>
    private static bool FitsEightBits(RasterImage deep)
    {
        int at = 0;
        while (at < deep.Samples.Length && deep.Samples[at] == deep.Samples[at + 1])
        {
            at += 2;
        }

        return at == deep.Samples.Length;
    }

    private static void Note(WriteRequest request, StepWords words, params ReadOnlySpan<(string Name, object? Value)> values) =>
        Note(request, new ImageStep("Export-Image", words, values));
}
