namespace ImageFilters;

/// <summary>Labels the connected components of a mask, and selects among them.</summary>
internal static class ConnectedComponents
{
    /// <summary>The components of the values above 0, by flood fill. With 8-connectivity, a shared corner connects.</summary>
    [MethodImpl(HotLoop)]
    public static List<Component> Components(this Map map, bool eightConnected = true)
    {
        List<Component> components = [];
        List<int> found = [];
        bool[] isTaken = new bool[map.Count];
        for (int start = 0; start < map.Count; start++)
        {
            if (isTaken[start] || !map.Has(start))
            {
                continue;
            }

            found.Clear();
            found.Add(start);
            isTaken[start] = true;
            for (int next = 0; next < found.Count; next++)
            {
                (int y, int x) = Math.DivRem(found[next], map.Width);
                for (int row = Math.Max(y - 1, 0); row <= Math.Min(y + 1, map.Height - 1); row++)
                {
                    int reach = eightConnected || row == y ? 1 : 0, last = row * map.Width + Math.Min(x + reach, map.Width - 1);
                    for (int index = row * map.Width + Math.Max(x - reach, 0); index <= last; index++)
                    {
                        if (!isTaken[index] && map.Has(index))
                        {
                            isTaken[index] = true;
                            found.Add(index);
                        }
                    }
                }
            }

            components.Add(new Component([.. found], map));
        }

        return components;
    }

    /// <summary>The mask of those components that meet a condition.</summary>
    public static Map KeepComponents(this Map map, Func<Component, bool> condition) =>
        map.MaskOf([.. map.Components().Where(condition).SelectMany(component => component.Indices)]);
}
