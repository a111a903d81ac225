namespace ImageFilters;

/// <summary>Removes the lines of a table or a form from a level patch, by a morphological closing along its rows and its columns.</summary>
internal static class RuleEraser
{
    /// <summary>In pixels: longer than the stroke of an ordinary letter, and no longer than a line from the patch's middle.</summary>
    private const int ShortestRule = PrintNetwork.Side / 2;

    private const int Side = PrintNetwork.Side;

    [MethodImpl(HotLoop)]
    public static void Erase(Span<float> patch)
    {
        Span<float> rules = stackalloc float[Side * Side];
        float paper = 0;
        foreach (float level in patch)
        {
            paper = Math.Max(paper, level);
        }

        rules.Fill(paper);
        for (int line = 0; line < Side; line++)
        {
            Close(patch, rules, first: line * Side, step: 1);
            Close(patch, rules, first: line, step: Side);
        }

        for (int i = 0; i < patch.Length; i++)
        {
            patch[i] = Math.Min(paper, patch[i] + paper - rules[i]);
        }
    }

    /// <summary>A run of pixels is part of a rule as far as even its lightest is dark.</summary>
    [MethodImpl(HotLoop)]
    private static void Close(ReadOnlySpan<float> patch, Span<float> rules, int first, int step)
    {
        for (int start = first; start <= first + (Side - ShortestRule) * step; start += step)
        {
            (float lightest, int end) = (0, start + ShortestRule * step);
            for (int at = start; at < end; at += step)
            {
                lightest = patch[at] > lightest ? patch[at] : lightest;
            }

            for (int at = start; at < end; at += step)
            {
                rules[at] = lightest < rules[at] ? lightest : rules[at];
            }
        }
    }
}
