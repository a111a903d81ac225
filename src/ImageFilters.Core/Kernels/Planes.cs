namespace ImageFilters;

/// <summary>A tile's colour planes. For grey all three are one plane, so a colour kernel gives just what R=G=B would.</summary>
internal readonly unsafe struct Planes(float* first, float* second, float* third)
{
    public readonly float* First = first;
    public readonly float* Second = second;
    public readonly float* Third = third;

    public Planes(float* grey)
        : this(grey, grey, grey)
    {
    }

    public int Count => First == Second ? 1 : 3;

    public float* this[int colour] => colour == 0 ? First : colour == 1 ? Second : Third;
}
