namespace ImageFilters.Sheets;

/// <summary>
/// The levels along a path from a bed into a sheet. A shadow only darkens, gradually and not very far. So the sheet's edge is the
/// sharpest change up to where the picture first gets lighter, or darker than any shadow. What comes later is printed on the sheet.
/// </summary>
/// <param name="levels">From outside, <see cref="StepOf"/> apart.</param>
internal readonly struct EdgeProfile(float[] levels)
{
    /// <summary>In samples: a change is measured from so far before a point to so far after it.</summary>
    public const int Span = 3;

    /// <summary>The share of the bed's light that its deepest shadow leaves.</summary>
    private const float DeepestShadow = 0.55f;

    /// <summary>In levels: how far a bare bed may be from its estimate.</summary>
    private const float SameBed = 8;

    /// <summary>What a change to a darker inside counts: it may be where the shadow begins.</summary>
    private const float DarkerInside = 0.6f;

    public int Count => levels.Length;

    public float this[int index] => levels[Math.Clamp(index, 0, levels.Length - 1)];

    /// <summary>One for each of so many equal stretches of a side, which leave out its corners.</summary>
    /// <param name="page">The picture.</param>
    /// <param name="start">The side, moved out to where the profiles start; in cells, as the lengths are.</param>
    /// <param name="length">Of the side.</param>
    /// <param name="depth">Of the profiles.</param>
    /// <param name="stations">How many are wanted.</param>
    [MethodImpl(HotLoop)]
    public static EdgeProfile[] Across(ReducedPage page, Line start, float length, float depth, int stations)
    {
        const int Samples = 8;
        var profiles = new EdgeProfile[stations];
        for (int station = 0; station < stations; station++)
        {
            float[] means = new float[(int)(depth / StepOf(page))];
            for (int i = 0; i < means.Length * Samples; i++)
            {
                float position = PositionOf(station + (i % Samples + 0.5f) / Samples, stations, length);
                means[i / Samples] += page.Grey.Interpolate(page.GreyPerCell * start.MovedIn(i / Samples * StepOf(page)).At(position));
            }

            profiles[station] = new EdgeProfile(Array.ConvertAll(means, sum => sum / Samples));
        }

        return profiles;
    }

    /// <summary>In cells, between the samples: half a pixel of the reduced page.</summary>
    public static float StepOf(ReducedPage page) => 0.5f / page.GreyPerCell;

    /// <summary>Where on a side a station's stretch starts.</summary>
    public static float PositionOf(float station, int stations, float length) => (station + 1) * length / (stations + 2);

    public float Change(int index, int span = Span) => this[index + span] - this[index - span];

    /// <summary>Where the bed first shows, after any neighbour or the scanner's frame; null if it never does.</summary>
    public int? FindBed(float bedLevel, float leastChange)
    {
        for (int i = 0; i < levels.Length; i++)
        {
            if (Math.Abs(levels[i] - bedLevel) < SameBed && Math.Abs(Change(i)) <= leastChange)
            {
                return i;
            }
        }

        return null;
    }

    /// <summary>The first edge, in samples; null if there is none.</summary>
    /// <param name="bed">A sample of the bare bed.</param>
    /// <param name="leastChange">In levels, above the noise.</param>
    /// <param name="widestShadow">In samples.</param>
    [MethodImpl(HotLoop)]
    public float? FindEdge(int bed, float leastChange, int widestShadow)
    {
        int first = bed;
        while (first < levels.Length && Math.Abs(Change(first)) <= leastChange)
        {
            first++;
        }

        if (first >= levels.Length - Span)
        {
            return null;
        }

        (int last, float lowest, float darkest) = (first, this[first], DeepestShadow * levels[bed] - leastChange);
        while (last < first + widestShadow && this[last] < lowest + leastChange && this[last] > darkest && !IsLevel(last, leastChange))
        {
            lowest = Math.Min(lowest, this[++last]);
        }

        // On to the end of the step in which that was found.
        int sign = Math.Sign(Change(last, 1));
        while (sign * Change(last, 1) > leastChange / Span)
        {
            last++;
        }

        // Cubed, so that the sharpest change decides, and two that are alike, as at a hairline, give their middle.
        (float sum, float weights) = (0, float.Epsilon);
        for (int i = first; i <= last; i++)
        {
            float weight = MathF.Pow(Sharpness(i), 3);
            (sum, weights) = (sum + weight * (i - first), weights + weight);
        }

        return first + sum / weights;
    }

    /// <summary>Whether the samples around one are alike, as a sheet's margin is and the narrow floor of a shadow is not.</summary>
    private bool IsLevel(int index, float leastChange) =>
        Math.Abs(this[index + Span] - this[index]) + Math.Abs(this[index] - this[index - Span]) < leastChange / 2;

    /// <summary>The change over a pixel, less the slope around it, which is a shadow's.</summary>
    private float Sharpness(int index)
    {
        float change = Change(index, 1), sign = Math.Sign(change);
        float slope = Math.Max(0, sign * Change(index - 4, 1));
        return Math.Max(0, sign * change - slope) * (sign < 0 ? DarkerInside : 1);
    }
}
