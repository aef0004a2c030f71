namespace TopK.Coordinator.Scheduling;

/// <summary>Members that take turns.</summary>
internal sealed class Rotation<T> where T : class
{
    private readonly LinkedList<T> order = [];
    private readonly Dictionary<T, LinkedListNode<T>> places = [];

    public bool IsEmpty => order.Count == 0;

    /// <summary>From the one whose turn it is. The current one may be removed on the way.</summary>
    public IEnumerable<T> InTurn()
    {
        for (var place = order.First; place is not null;)
        {
            var member = place.Value;
            place = place.Next;
            yield return member;
        }
    }

    public bool Contains(T member) => places.ContainsKey(member);

    /// <summary>A member that is there already keeps its place.</summary>
    public void Add(T member)
    {
        if (!Contains(member))
        {
            places[member] = order.AddLast(member);
        }
    }

    public void Remove(T member)
    {
        places.Remove(member, out var place);
        order.Remove(place!);
    }

    public void SendToBack(T member)
    {
        order.Remove(places[member]);
        order.AddLast(places[member]);
    }
}
