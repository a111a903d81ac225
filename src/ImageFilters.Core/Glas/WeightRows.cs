namespace ImageFilters;

/// <summary>The steering weights of one row of pixels at one vertical offset: a row of them for each dx from -Radius to Radius.</summary>
internal readonly unsafe struct WeightRows(float* middle, nint pitch, nint radius)
{
    /// <summary>The floats from one dx to the next.</summary>
    public readonly nint Pitch = pitch;

    public readonly nint Radius = radius;

    public float* this[nint dx]
    {
        [MethodImpl(AggressiveInlining)]
        get => middle + dx * Pitch;
    }
}
