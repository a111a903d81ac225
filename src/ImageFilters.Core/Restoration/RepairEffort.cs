namespace ImageFilters;

public enum RepairEffort
{
    /// <summary>The default.</summary>
    Balanced,

    /// <summary>A network with half the arithmetic.</summary>
    Fast,

    /// <summary>A network with four times the arithmetic, which sees the picture twice.</summary>
    Best,
}
